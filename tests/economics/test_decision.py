"""ICERs, net benefit and the frontier, on numbers small enough to check in the head."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tbdash.economics.decision import acceptability, evpi, highest_price, icer
from tbdash.economics.frontier import NO_VACCINE, Strategy, choice, frontier
from tbdash.errors import InputError


def draws(*values):
    return np.array(values, float)


def test_the_icer_divides_means_and_does_not_average_ratios():
    got = icer(draws(100, 100), draws(1, 9))
    assert got.value == 20  # the ratios, 100 and 11.1, average 55.6
    assert 100 / 9 < got.lo < got.hi < 100


@pytest.mark.parametrize(
    ("cost", "dalys", "kind"),
    [(-5, 2, "cost_saving"), (5, -2, "dominated"), (0, -2, "dominated"), (5, 0, "no_health_gain"),
     (-5, -2, "no_health_gain"), (0, 0, "no_health_gain")],
)  # fmt: skip
def test_an_icer_without_meaning_is_a_word_and_never_a_number(cost, dalys, kind):
    got = icer(draws(cost, cost), draws(dalys, dalys))
    assert (got.kind, got.value, got.lo, got.hi) == (kind, None, None, None)
    assert got.note


def test_health_at_no_extra_cost_has_an_icer_of_zero():
    assert icer(draws(0, 0), draws(1, 2)).value == 0


@pytest.mark.parametrize(
    ("cost", "dalys", "why"),
    [((-10, 40, 60), (3, 3, 3), "1 of 3 draws save money"), ((30, 30, 30), (-1, 4, 6), "gain no health")],
)
def test_no_range_is_given_across_quadrants(cost, dalys, why):
    got = icer(draws(*cost), draws(*dalys))
    assert (got.value, got.lo, got.hi) == (10, None, None)
    assert why in got.note


def test_perfect_information_is_worth_the_losses_it_avoids():
    assert evpi(draws(30, 10, -8, -4)) == 3  # adopt, and regret it by 8 and by 4
    assert evpi(draws(-30, -10, 2, 2)) == 1  # reject, and regret it by 2 twice
    assert evpi(draws(1, 2)) == 0


def test_acceptability_counts_draws_in_every_quadrant():
    cost, dalys = draws(10, -10, 10, -30), draws(1, 1, -1, -1)
    assert acceptability(cost, dalys, draws(0, 20, 40)).tolist() == [0.5, 0.75, 0.5]


def test_a_highest_price_is_never_negative():
    mixed = highest_price(draws(-100, 300, 400), draws(10, 10, 20))
    assert (mixed.mean, mixed.median, mixed.lo) == (15, 20, None)
    assert "1 of 3" in mixed.note
    hopeless = highest_price(draws(-100, 50), draws(10, 10))
    assert (hopeless.mean, hopeless.hi) == (None, None)
    assert "even if the vaccine is free" in hopeless.note


def ranked(**points):
    options = {name: Strategy(draws(cost), draws(dalys)) for name, (cost, dalys) in points.items()}
    return {each.name: each for each in frontier(options)}


def test_the_frontier_finds_dominance_and_extended_dominance():
    got = ranked(d=(700, 30), b=(400, 15), a=(100, 10), c=(500, 12), e=(550, 20))
    assert [(name, each.status, each.compared_with, each.icer) for name, each in got.items()] == [
        (NO_VACCINE, "efficient", (), None),
        ("a", "efficient", (NO_VACCINE,), 10),
        ("c", "dominated", ("b",), None),
        ("b", "extendedly_dominated", ("a", "d"), None),  # $60 a DALY from a, where d takes $30
        ("e", "extendedly_dominated", ("a", "d"), None),  # seen only once b is out
        ("d", "efficient", ("a",), 30),
    ]


def test_the_comparator_is_no_new_vaccine_and_not_the_cheapest():
    got = ranked(cheap=(100, 1), dear=(200, 10))
    assert got["cheap"].status == "extendedly_dominated"
    assert (got["dear"].compared_with, got["dear"].icer) == ((NO_VACCINE,), 20)


def test_one_strategy_may_dominate_all_the_others():
    got = ranked(best=(-50, 10), other=(100, 5))
    assert [name for name, each in got.items() if each.status == "efficient"] == ["best"]
    assert (got["best"].icer, got["best"].versus_no_vaccine.kind) == (None, "cost_saving")
    assert got[NO_VACCINE].status == "dominated"
    assert got["other"].versus_no_vaccine.value == 20


def test_ties_and_an_empty_choice():
    got = ranked(first=(10, 1), twin=(10, 1), idle=(0, 0))
    assert (got["twin"].status, got["idle"].status, got[NO_VACCINE].status) == ("tied", "tied", "efficient")
    assert list(ranked()) == [NO_VACCINE]
    with pytest.raises(InputError, match="another name"):
        ranked(**{NO_VACCINE: (1, 1)})


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), max_size=6), st.integers(0, 40))
def test_following_the_frontier_gives_the_most_net_benefit(points, halves):
    threshold = halves / 2
    efficient = [
        each for each in ranked(**{f"s{n}": point for n, point in enumerate(points)}).values()
        if each.status == "efficient"
    ]  # fmt: skip
    chosen = [each for each in efficient if each.icer is None or each.icer <= threshold][-1]
    assert threshold * chosen.dalys - chosen.cost == max(
        threshold * dalys - cost for cost, dalys in [(0, 0), *points]
    )


def test_the_best_bet_need_not_be_the_likeliest_winner():
    options = {
        "safe": Strategy(draws(5, 5, 5), draws(1, 1, 1)),
        "bold": Strategy(draws(5, 5, 5), draws(0, 0, 9)),
    }
    got = choice(options, draws(0, 10))
    assert got.best == (NO_VACCINE, "bold")
    assert got.chance_best["safe"] == approx([0, 2 / 3])
    assert got.evpi == approx([0, 20 / 3])
