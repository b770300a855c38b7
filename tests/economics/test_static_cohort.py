"""The static calculator against Tomeny et al. 2025."""

from statistics import median

import pytest
from pytest import approx

from tbdash.economics.discounting import household_loss
from tbdash.economics.static_agreement import compare_with_tomeny
from tbdash.economics.static_cohort import cohort
from tbdash.errors import InputError
from tbdash.scenario import Economics


@pytest.fixture(scope="module")
def cells():
    return compare_with_tomeny()


def test_tables_d_and_e_are_reproduced_to_rounding(cells):
    households = [cell for cell in cells if cell.table in "DE"]
    assert len(households) == 2 * 19 * 10
    for cell in households:
        # The monthly loss is printed to the dollar, and each year counts it six times.
        years = int(cell.measure.rpartition("_")[2].rstrip("y"))
        assert cell.ours == approx(cell.published, abs=0.5 * 6 * years + 0.5), cell


def test_table_e_to_the_dollar_from_an_unrounded_loss():
    ghana = 14_832 / 60  # from Table D's last column
    assert [household_loss(ghana, years, 0.03) for years in (1, 5, 10)] == approx(
        [1440, 6793, 12_652], abs=0.6
    )


@pytest.mark.parametrize(
    ("measure", "tolerance"),
    [
        ("cases", 0.015),
        ("treated", 0.015),
        ("deaths", 0.06),
        ("yld_conventional", 0.08),
        ("dalys_extended", 0.3),
    ],
)
def test_the_burden_is_near_table_a(cells, measure, tolerance):
    found = [cell for cell in cells if (cell.scenario, cell.measure) == ("without_intervention", measure)]
    assert len(found) == 19
    assert [cell.ours for cell in found] == approx([cell.published for cell in found], rel=tolerance)


def test_break_even_costs_are_of_the_size_of_table_f(cells):
    for scenario in ("health_system_extended", "conventional"):
        assert 0.5 < median(cell.ours / cell.published for cell in cells if cell.scenario == scenario) < 1


def test_the_intervention_is_priced_so_that_the_broadest_icer_is_gdp_per_capita():
    icers = {lens: each.value for lens, each in cohort("Kenya").icers.items()}
    assert icers["societal", True] == approx(2080, abs=0.5)
    assert icers["societal", True] < icers["health_system", True] < icers["health_system", False]


def test_a_given_cost_by_hand():
    free_care = dict.fromkeys(("ds_diagnosis_cost", "resistant_share", "disability_weight_post_tb"), 0)
    got = cohort("UGA", Economics(ds_treatment_cost=100, **free_care), efficacy=0.5, cost_per_recipient=2)
    assert (got.averted.cases, got.averted.treated, got.averted.deaths) == approx((99, 99, 4.95))
    assert got.averted.yld_extended == approx(99 * 0.5 * 0.333)
    assert got.icers["health_system", False].value * got.averted.dalys_conventional == approx(200_000 - 9900)


@pytest.mark.parametrize("post_tb", [False, True])
def test_at_the_break_even_cost_the_two_icers_meet(post_tb):
    cost = cohort("MNG").break_even_recipient_cost[post_tb]
    icers = cohort("MNG", Economics(recipient_cost=cost)).icers
    assert icers["health_system", post_tb].value == approx(icers["societal", True].value)


def test_no_efficacy_gives_no_ratio():
    got = cohort("KEN", efficacy=0)
    assert {each.kind for each in got.icers.values()} == {"no_health_gain"}
    assert set(got.break_even_recipient_cost.values()) == {None}


def test_bad_input():
    with pytest.raises(InputError, match=r"did not study India\. Choose one of: Brazil"):
        cohort("IND")
    with pytest.raises(InputError, match="efficacy: 64 is not possible"):
        cohort("KEN", efficacy=64)
