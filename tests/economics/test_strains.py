"""Outcomes that follow drug-resistant TB, valued by patient and by item."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tbdash.errors import InputError
from tbdash.model.outcomes import YEARS
from tests.economics.by_hand import BASELINE, outcomes, results

AVERTED = {
    "dr_cases": 40,
    "dr_deaths": 8,
    "second_line_treatments": 10,
    "acquired_resistance": 1,
    "people_tested": 600,
    "private_notifications": 20,
    "resistance_tests": 30,
    "second_line_diagnoses": 5,
    "first_line_months": 540,
    "public_first_line_months": 300,
    "second_line_months": 240,
    "public_second_line_months": 120,
    "new_regimen_months": 50,
}
ORIGINS = {"first_infection": 0.5, "reinfection": 0.2, "reactivation": 0.3}


def valued(iso3, year=2025, **economics):
    """100 treatments averted and one campaign of 1,000 courses, all in one year."""
    level, then = np.ones((1, len(YEARS))), np.equal(YEARS, year)[None, :]
    extras = {"campaigns": 1.0 * then}
    for name, amount in AVERTED.items():
        extras |= {f"baseline.{name}": 1000 * level, f"vaccine.{name}": 1000 * level - amount * then}
    for origin, share in ORIGINS.items():
        extras[f"baseline.cases_from_{origin}"] = BASELINE * share * level
        extras[f"baseline.dr_cases_from_{origin}"] = 1000 * (1 - share) / 2 * level
    built = outcomes(treatments={year: 100}, cases={year: 300}, campaign={year: 1000})
    return results({iso3: replace(built, extras=extras)}, uncertain_costs=False, **economics)


def means(found, *names):
    return [found.estimate(name).mean for name in names]


def test_resistant_counts_come_from_the_strains_and_not_from_a_share():
    found = valued("IND", year=2050)
    counts = means(found, "dr_cases_averted", "dr_deaths_averted", "first_line_treatments_averted")
    assert counts == approx([40, 8, 90])
    assert means(found, "rr_irr_2050", "rr_mrr_2050", "irr_2050") == approx([4, 0.8, 3])
    assert means(found, "incidence_share_reinfection", "rr_incidence_share_reinfection") == approx([20, 40])
    assert found.series("rr_incidence_with_vaccine")[0, -1] == approx(1e5 * 960 / found.population()[-1])
    assert "rr_irr_2050" in set(found.summary["measure"]) and "dr_deaths_averted" in set(
        found.yearly["series"]
    )


def test_outcomes_without_strains_do_not_offer_their_measures():
    found = results({"IND": outcomes(cases={2025: 300})})
    assert "rr_irr_2050" not in set(found.summary["measure"])
    with pytest.raises(InputError, match="not available here"):
        found.estimate("second_line_treatments_averted")


def test_by_patient_each_course_costs_what_its_drugs_cost():
    found = valued("IND", ds_treatment_cost=100, rr_treatment_cost=5000, ds_patient_cost=1, rr_patient_cost=7)
    costs = means(found, "ds_treatment_cost", "rr_treatment_cost", "patient_cost")
    assert costs == approx([-90 * 100, -10 * 5000, -90 - 70])


def test_indias_items_are_those_of_the_papers_tables():
    found = valued("IND", costing="itemised", delivery_cost_campaign=1.95)
    care = {
        "ds_diagnosis_cost": 600 * 14.82 + 20 * 3.73,
        "rr_diagnosis_cost": 5 * 17.78 + 30 * 6,
        "ds_treatment_cost": 300 * 26.43 + 540 * 7.46,
        "rr_treatment_cost": 120 * 216.19 + 240 * 7.46,
    }
    assert means(found, *care) == approx([-1.5 * cost for cost in care.values()])
    assert means(found, "campaign_delivery_cost") == approx([1950 + 25_374_949])
    assert found.budget()["budget_savings"].sum() == approx(1.5 * sum(care.values()))


def test_chinas_new_regimen_costs_more_and_a_given_cost_scales_both():
    months = 70 * 346.29 + 50 * 746.84
    assert means(valued("CHN", costing="itemised"), "rr_treatment_cost") == approx([-1.5 * months])
    doubled = valued("CHN", costing="itemised", rr_treatment_cost=2 * 24 * 346.29)
    assert means(doubled, "rr_treatment_cost") == approx([-3 * months])
