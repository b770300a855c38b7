"""Is it worth it? Decision analysis on draws of cost and health, each relative to no new vaccine."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

import numpy as np

from tbdash.arrays import Array

Kind = Literal["ratio", "cost_saving", "dominated", "no_health_gain", "nobody_vaccinated"]

NOBODY_VACCINATED = "Nobody is vaccinated."
WITHOUT_RATIO: dict[Kind, tuple[str, str]] = {
    "cost_saving": ("Cost-saving", "Cost-saving: it improves health and costs less than no new vaccine."),
    "dominated": ("Dominated", "Dominated: it harms health and saves no money."),
    "no_health_gain": ("No health gain", "No health gain: it averts no DALYs."),
    "nobody_vaccinated": ("Nobody vaccinated", NOBODY_VACCINATED),
}


@dataclass(frozen=True)
class Estimate:
    """A measure's median, mean and 95% range. None marks a cell with no meaning, and `note` says why."""

    median: float | None = None
    mean: float | None = None
    lo: float | None = None
    hi: float | None = None
    note: str = ""

    @classmethod
    def of(cls, draws: Array, note: str = "") -> "Estimate":
        # As np.percentile, without its overhead: a page summarises a hundred measures for each redraw.
        ranks = np.array([0.025, 0.5, 0.975]) * (draws.size - 1)
        quantiles = np.interp(ranks, np.arange(draws.size), np.sort(draws, axis=None))
        # Adding zero turns the -0.0 of a saving of nothing into 0.0.
        lo, median, hi = (float(each) + 0.0 for each in quantiles)
        return cls(median, float(draws.mean()) + 0.0, lo, hi, note)


@dataclass(frozen=True)
class Icer:
    """Mean cost over mean DALYs averted. Only the kind 'ratio' has a value."""

    kind: Kind
    value: float | None = None
    lo: float | None = None
    hi: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Verdict:
    icer: Icer
    threshold: float  # US$ per DALY
    net_benefit: Estimate
    probability: float  # the share of draws with a net benefit
    cost_effective: bool  # whether the mean net benefit is positive
    label: str


def icer(cost: Array, dalys: Array, *, vaccinated: bool = True) -> Icer:
    mean_cost, mean_dalys = float(cost.mean()), float(dalys.mean())
    kind: Kind
    if not vaccinated:
        kind = "nobody_vaccinated"
    elif mean_dalys <= 0:
        kind = "dominated" if mean_dalys < 0 <= mean_cost else "no_health_gain"
    elif mean_cost < 0:
        kind = "cost_saving"
    else:
        return _ratio(mean_cost / mean_dalys, cost, dalys)
    return Icer(kind, note=WITHOUT_RATIO[kind][1])


def _ratio(value: float, cost: Array, dalys: Array) -> Icer:
    if len(cost) == 1:
        return Icer("ratio", value)
    strays = {"save money": int((cost < 0).sum()), "gain no health": int((dalys <= 0).sum())}
    if any(strays.values()):
        counts = " and ".join(
            f"{count} of {len(cost)} draws {what}" for what, count in strays.items() if count
        )
        return Icer("ratio", value, note=f"No range, because {counts}. See the net monetary benefit.")
    spread = Estimate.of(cost / dalys)
    return Icer("ratio", value, spread.lo, spread.hi)


def verdict(
    cost: Array, dalys: Array, net_benefit: Array, threshold: float, *, vaccinated: bool = True
) -> Verdict:
    ratio = icer(cost, dalys, vaccinated=vaccinated)
    cost_effective = bool(net_benefit.mean() > 0)
    if ratio.kind == "ratio":
        label = "Cost-effective" if cost_effective else "Not cost-effective"
    else:
        label = WITHOUT_RATIO[ratio.kind][0]
    return Verdict(
        ratio, threshold, Estimate.of(net_benefit), float((net_benefit > 0).mean()), cost_effective, label
    )


def shared_threshold(own: Sequence[float], value_of_health: Array, dalys: Array) -> float:
    """Countries' thresholds weighted by DALYs averted: the ICER is below it exactly if there is a gain."""
    if len(set(own)) == 1:
        return own[0]
    return float(value_of_health.mean() / dalys.mean()) if dalys.mean() > 0 else fmean(own)


def evpi(*net_benefits: Array) -> float:
    """The expected value of perfect information, in a choice among these options and no new vaccine."""
    options = np.stack([np.zeros_like(net_benefits[0]), *net_benefits])
    regret = options.max(axis=0) - options[options.mean(axis=1).argmax()]
    return float(regret.mean())


def acceptability(cost: Array, dalys: Array, thresholds: Array) -> Array:
    """At each threshold, the share of draws in which the vaccine has a net benefit."""
    return (np.multiply.outer(thresholds, dalys) > cost).mean(axis=-1)


def highest_price(net_benefit_if_free: Array, doses_bought: Array) -> Estimate:
    """The price per dose that uses up the net benefit (Knight et al. 2014, section 10).

    The mean is the price at which the ICER equals the threshold; the others are those of single draws.
    """
    if not doses_bought.all():
        return Estimate(note=NOBODY_VACCINATED)
    price = float(net_benefit_if_free.mean() / doses_bought.mean())
    if price < 0:
        return Estimate(note="Not cost-effective even if the vaccine is free.")
    spread = Estimate.of(net_benefit_if_free / doses_bought)
    median, lo, hi = (
        None if each is None or each < 0 else each for each in (spread.median, spread.lo, spread.hi)
    )
    hopeless = f"In {int((net_benefit_if_free < 0).sum())} of {len(doses_bought)} draws"
    return Estimate(
        median, price, lo, hi, f"{hopeless} it is not cost-effective even if free." * (lo is None)
    )
