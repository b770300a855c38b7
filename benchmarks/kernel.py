"""One history, 1900-2019: the kernel beside SciPy at the loosest tolerance that is as accurate.

Run from the repository's root: `python -m benchmarks.kernel`.
"""

from collections.abc import Callable
from time import perf_counter

import numpy as np
from threadpoolctl import threadpool_limits

from tbdash.calibration.store import shipped
from tbdash.data.demography import FIRST_YEAR, demography
from tbdash.data.targets import Target
from tbdash.model.registry import MODELS
from tests.model.clark_reference import Reference

IN_2019 = [Target("incidence", 2019, 0, 99, None, 0, 1, "")]
TOLERANCES = (1e-1, 1e-2, 1e-3, 1e-4)


def fastest(work: Callable[[], object], repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        started = perf_counter()
        work()
        seconds.append(perf_counter() - started)
    return min(seconds)


def compare(iso3: str) -> None:
    model, draws = MODELS["global"], shipped("global", iso3).draws()
    first = {name: values[0] for name, values in draws.items()}
    people = demography(iso3).population[2019 - FIRST_YEAR].sum()

    def solved(tolerance: float) -> float:
        return 1e5 * Reference("global", iso3, first, tolerance).history()[1]["cases"] / people

    exact = solved(1e-9)
    our_error = abs(model.observe(iso3, draws, IN_2019)[0, 0] / exact - 1)
    ours = fastest(lambda: model.observe(iso3, draws, IN_2019), 5) / 1000
    with np.errstate(all="ignore"):
        tolerance = next(each for each in TOLERANCES if abs(solved(each) / exact - 1) <= our_error)
    theirs = fastest(lambda: solved(tolerance), 3)
    print(
        f"{iso3}: kernel {ours * 1e3:.3f} ms (error {our_error:.2%}); "
        f"SciPy {theirs * 1e3:.0f} ms at tolerance {tolerance:g}; {theirs / ours:.0f} times faster"
    )


if __name__ == "__main__":
    with threadpool_limits(1):
        for country in ("IND", "ZAF"):
            compare(country)
