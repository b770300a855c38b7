"""Several scenarios' results as rival strategies, for `tbdash.economics.frontier`."""

from collections.abc import Mapping

from tbdash.economics.frontier import Strategy
from tbdash.engine.results import TOTAL, Results
from tbdash.errors import InputError, shown

# Rivals must share one future without the vaccine, and one way of counting.
_COUNTING = ("discount_rate", "perspective", "post_tb", "daly_method", "costing")
_SHARED_KEYS = ("model", "baseline", *(f"economics.{name}" for name in _COUNTING))


def strategies(rivals: Mapping[str, Results], where: str = TOTAL) -> dict[str, Strategy]:
    """By name, over the draws that all of them have."""
    if not rivals:
        return {}
    first_name, first = next(iter(rivals.items()))
    for name, results in rivals.items():
        differing = [key for key in _SHARED_KEYS if results.scenario.get(key) != first.scenario.get(key)]
        if results.members(where) != first.members(where):
            differing.append("where")
        if differing:
            raise InputError(
                differing[0],
                f"{shown(first_name)} and {shown(name)} differ in it, so they cannot be ranked. "
                "Give both the same value.",
            )
    shared = slice(min(results.draws for results in rivals.values()))
    return {
        name: Strategy(
            results.totals("incremental_cost", where)[shared], results.totals("dalys_averted", where)[shared]
        )
        for name, results in rivals.items()
    }
