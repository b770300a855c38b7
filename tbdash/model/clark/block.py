"""One block of draws in one country: its state, and runs of the kernel on it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tbdash.arrays import Array
from tbdash.data.demography import AGES, CONTACT_GROUPS
from tbdash.model.base import Draws
from tbdash.model.clark.kernel import simulate
from tbdash.model.clark.parameters import has_hiv
from tbdash.model.clark.records import (
    ACCESS_SHARES,
    CELL,
    HIV_NEGATIVE,
    STATES,
    TALLY,
    Report,
    Setting,
    State,
)
from tbdash.model.clark.setting import INITIAL_SHARES
from tbdash.model.compiling import aligned_zeros
from tbdash.model.outcomes import AGE_BAND_STARTS, ROUTES
from tbdash.model.people import LANE_VALUES
from tbdash.model.strata import NEVER_VACCINATED, Plan, no_vaccine

# People with symptoms or on treatment are not dosed; those ill without symptoms are dosed to no effect.
_DOSED = ("naive", "cleared", "fast", "slow", "subclinical", "recovered")
_INFECTED = ("cleared", "fast", "slow", "recovered")
_RESPONDERS = {"any": ("naive", *_INFECTED), "uninfected": ("naive",), "infected": _INFECTED}


def initial_state(block: Draws, setting: Setting) -> State:
    cells = aligned_zeros((1, 3 if has_hiv(block) else 1, len(ACCESS_SHARES), AGES), CELL)
    people = (ACCESS_SHARES[:, None] * setting.population[0])[..., None]
    burden = block["initial_burden"].astype(np.float32)
    for name, share in INITIAL_SHARES.items():
        cells[name][NEVER_VACCINATED, HIV_NEGATIVE] = people * (share * burden)
    cells["naive"][NEVER_VACCINATED, HIV_NEGATIVE] = people * (1 - sum(INITIAL_SHARES.values()) * burden)
    return State(cells, np.ones((1, AGES), bool), aligned_zeros(CONTACT_GROUPS, LANE_VALUES))


def copied(state: State, strata: int = 1) -> State:
    """A copy of a state with nobody vaccinated, with room for more strata."""
    cells = aligned_zeros((strata, *state.cells.shape[1:]), CELL)
    cells["states"][NEVER_VACCINATED] = state.cells["states"][NEVER_VACCINATED]
    occupied = np.zeros((strata, AGES), bool)
    occupied[NEVER_VACCINATED] = True
    return State(cells, occupied, state.force.copy())


def stored(state: State) -> dict[str, Array]:
    return {"people": state.cells["states"], "force": state.force["value"]}


def restored(arrays: Mapping[str, Array]) -> State:
    cells = aligned_zeros(arrays["people"].shape[:-1], CELL)
    force = aligned_zeros(CONTACT_GROUPS, LANE_VALUES)
    cells["states"], force["value"] = arrays["people"], arrays["force"]
    return State(cells, np.ones((1, AGES), bool), force)


def empty_report(
    years: range, state: State, *, census: bool = False, rescaling: Array | None = None
) -> Report:
    return Report(
        years.start,
        aligned_zeros((len(years), 2, len(AGE_BAND_STARTS)), TALLY),
        aligned_zeros((len(years) if census else 0, *state.cells.shape[1:3], 2), CELL),
        aligned_zeros((len(years), len(ROUTES)), LANE_VALUES),
        aligned_zeros((len(years), AGES), LANE_VALUES) if rescaling is None else rescaling,
    )


def advance(
    state: State,
    rates: Array,
    setting: Setting,
    years: range,
    report: Report,
    plan: Plan | None = None,
    works_in: str = "any",
) -> None:
    responders = np.isin(STATES, _RESPONDERS[works_in])
    dosed = np.isin(STATES, _DOSED)
    taken: Any = np.array([responders, dosed & ~responders, dosed])
    simulate(state, rates, setting, no_vaccine() if plan is None else plan, taken, report, years)
