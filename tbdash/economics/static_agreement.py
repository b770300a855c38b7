"""The static calculator beside Tables A, D, E and F of Tomeny et al. 2025."""

import re
from dataclasses import dataclass

from tbdash.data.shipped import table
from tbdash.economics.discounting import household_loss
from tbdash.economics.static_cohort import cohort, cohort_countries

_TABLE_AND_RATE = {"undiscounted": ("D", 0.0), "discounted_3pct": ("E", 0.03)}


@dataclass(frozen=True)
class Cell:
    table: str
    scenario: str
    iso3: str
    measure: str
    published: float
    ours: float | None
    unit: str


def compare_with_tomeny() -> tuple[Cell, ...]:
    """Tables D and E are in the paper's 2022 US$. Our side of Table F is in 2020 US$."""
    cohorts = {iso3: cohort(iso3) for iso3 in cohort_countries()}
    monthly_loss = {row["iso3"]: float(row["monthly_income_loss_usd"]) for row in table("tomeny_countries")}
    cells = []
    for row in table("tomeny2025", "published"):
        scenario, iso3, measure = row["scenario"], row["group"], row["measure"]
        ours: float | None
        if measure == "monthly_income_loss":
            continue  # an input
        if recovery := re.fullmatch(r"household_cost_recovery_(\d+)y", measure):
            letter, rate = _TABLE_AND_RATE[scenario]
            ours = household_loss(monthly_loss[iso3], int(recovery[1]), rate)
        elif measure == "break_even_recipient_cost":
            letter, ours = "F", cohorts[iso3].break_even_recipient_cost[scenario == "health_system_extended"]
        else:
            letter, ours = "A", getattr(getattr(cohorts[iso3], scenario), measure)
        cells.append(Cell(letter, scenario, iso3, measure, float(row["best"]), ours, row["unit"]))
    return tuple(cells)
