"""The price year, GDP per capita, and the record of where a value comes from."""

from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import Literal

from tbdash.data.countries import country, study_countries
from tbdash.data.shipped import table
from tbdash.errors import InputError

PRICE_YEAR = 2020

# own: measured in the country. default: the same assumption everywhere. scenario: given by the user.
# borrowed: another country's. imputed: estimated from income or from similar countries.
Basis = Literal["own", "default", "scenario", "borrowed", "imputed"]


@dataclass(frozen=True)
class Sourced:
    """A mean, its uncertainty and its origin."""

    value: float
    source: str
    basis: Basis
    spread: float = 0  # the standard deviation, as a share of the mean
    distribution: Literal["gamma", "lognormal"] = "gamma"

    @property
    def is_stand_in(self) -> bool:
        return self.basis in ("borrowed", "imputed")


def spread_of(best: float, lo: float, hi: float) -> float:
    """The relative standard deviation that a 95% range implies."""
    return (hi - lo) / (2 * 1.96) / best


@cache
def inflation_since(year: int) -> float:
    """What one US dollar of `year` is in dollars of the price year."""
    index = {int(row["year"]): float(row["index"]) for row in table("us_deflator")}
    return index[PRICE_YEAR] / index[year]


@cache
def convertible_years() -> tuple[int, ...]:
    return tuple(sorted(int(row["year"]) for row in table("us_deflator")))


@cache
def _reported_gdp() -> dict[str, Sourced]:
    return {
        row["iso3"]: Sourced(float(row["usd_2020"]), row["source"], "own") for row in table("gdp_per_capita")
    }


def gdp_per_capita(iso3: str) -> Sourced:
    reported = _reported_gdp()
    if iso3 in reported:
        return reported[iso3]
    income_group = country(iso3).income_group
    if not income_group:
        raise InputError(
            "economics.gdp_per_capita",
            f"the IMF gives none for {country(iso3).name}. "
            f"Set economics.by_country.{iso3}.gdp_per_capita, in {PRICE_YEAR} US$.",
        )
    peers = [
        reported[code].value
        for code, peer in study_countries().items()
        if peer.income_group == income_group and code in reported
    ]
    return Sourced(median(peers), "The IMF gives none: the median of the country's income group", "imputed")
