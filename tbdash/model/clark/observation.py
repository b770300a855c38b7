"""The model's counterpart of each calibration target."""

import numpy as np

from tbdash.arrays import Array
from tbdash.data.demography import AGE_STARTS, FIRST_YEAR
from tbdash.data.targets import Target
from tbdash.errors import InputError
from tbdash.model.clark.kernel import FIRST_REPORTED_YEAR
from tbdash.model.clark.records import (
    FIRST_ADULT_AGE,
    HIGH_ACCESS,
    HIV_UNTREATED,
    LOW_ACCESS,
    ON_ART,
    STATES,
    Report,
    Setting,
)
from tbdash.model.outcomes import AGE_BAND_STARTS
from tbdash.scenario import LAST_YEAR

PER_100K = 1e5
HIV_MEASURES = ("hiv_prevalence", "art_coverage", "hiv_tb_incidence", "hiv_tb_mortality")
_YEARLY_RATES = {
    "incidence": "cases",
    "notifications": "treatments",
    "mortality": "deaths",
    "hiv_tb_incidence": "cases",
    "hiv_tb_mortality": "deaths",
}
_ILL = ("subclinical", "clinical")
_EVERY = slice(None)


def check_observable(target: Target) -> None:
    if target.age_min not in (0, FIRST_ADULT_AGE) or target.age_max not in (FIRST_ADULT_AGE - 1, 99):
        raise InputError(target.label, "this model cannot report these ages. Use 0-14, 15-99 or 0-99.")
    if not FIRST_REPORTED_YEAR <= target.year <= LAST_YEAR:
        raise InputError(target.label, f"use a year from {FIRST_REPORTED_YEAR} to {LAST_YEAR}.")


def observed(target: Target, report: Report, setting: Setting) -> Array:
    """One value for each lane, in the target's unit."""

    def within(first_ages: Array) -> Array:
        return (first_ages >= target.age_min) & (first_ages <= target.age_max)

    tally, census = (
        report.tally[target.year - report.first_year],
        report.census[target.year - report.first_year],
    )
    bands, stages = within(AGE_BAND_STARTS), within(np.array([0, FIRST_ADULT_AGE]))

    def events(name: str, hiv: slice = _EVERY) -> Array:
        return tally[name][hiv, bands].sum(axis=(0, 1), dtype=float)

    def people(states: tuple[str, ...] = STATES, hiv: slice = _EVERY, access: int | slice = _EVERY) -> Array:
        cells = census[hiv, access][..., stages].ravel()
        return np.sum([cells[state] for state in states], axis=(0, 1), dtype=float)

    if target.measure in _YEARLY_RATES:
        population = setting.population[target.year - FIRST_YEAR, within(AGE_STARTS)].sum(dtype=float)
        hiv = slice(1, None) if target.measure in HIV_MEASURES else _EVERY
        return PER_100K * events(_YEARLY_RATES[target.measure], hiv) / population

    with_hiv = slice(HIV_UNTREATED, None)
    match target.measure:
        case "prevalence":
            return PER_100K * people(_ILL) / people()
        case "infection_prevalence":
            return 1 - people(("naive",)) / people()
        case "subclinical_share":
            return people(("subclinical",)) / people(_ILL)
        case "access_to_care_prevalence_ratio":
            high, low = (
                people(_ILL, access=level) / people(access=level) for level in (HIGH_ACCESS, LOW_ACCESS)
            )
            return high / low
        case "hiv_prevalence":
            return 100 * people(hiv=with_hiv) / people()
        case "art_coverage":
            return 100 * people(hiv=slice(ON_ART, None)) / people(hiv=with_hiv)
        case "previously_treated_share":  # Clark et al. 2023 (India), section 3.4.4
            cases, first_episodes, completions = (
                events("cases"),
                events("first_episodes"),
                events("completions"),
            )
            return (
                (cases - first_episodes)
                * completions
                / (completions * cases + events("self_cures") * first_episodes)
            )
    raise InputError(target.label, "this model does not report that measure. Leave the target out.")
