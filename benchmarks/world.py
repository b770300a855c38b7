"""All 105 countries: the first picture, the whole run and the memory, and how time grows with size.

Run: `python -m benchmarks.world`.
"""

import os
from tempfile import TemporaryDirectory
from time import perf_counter

import psutil

from tbdash.data.countries import members
from tbdash.engine import Engine
from tbdash.figures import charts
from tbdash.scenario import Scenario, preset


def timed(engine: Engine, title: str, scenario: Scenario) -> None:
    started, first_picture, memory, drawn = perf_counter(), None, 0, 0
    job = engine.submit(scenario, ("benchmark", 0))
    while drawn < scenario.draws:
        results = job.poll(newer_than=drawn, timeout=0.5)
        if results and results.draws > drawn:
            charts(results)
            drawn, first_picture = results.draws, first_picture or perf_counter() - started
        memory = max(memory, psutil.Process().memory_info().rss)
    seconds, units = perf_counter() - started, job.request.size
    print(
        f"{title}: first picture {first_picture:.2f} s, complete {seconds:.2f} s "
        f"({1e3 * seconds / units:.3f} ms a country-draw), peak {memory / 1e6:.0f} MB",
        flush=True,
    )


def main() -> None:
    engine, world = Engine(), preset("adult_basecase")
    engine.warm_up()
    timed(engine, "105 countries, empty cache", world)
    # Each run has another efficacy, so that it finds the histories but not the outcomes.
    sizes = {
        "105 countries, histories cached": {},
        "105 countries, 256 draws": {"draws": 256},
        "every third country": {"where": list(members("ALL")[::3])},
        "India (the baseline)": {"where": ["IND"]},
        "South Africa, with HIV": {"where": ["ZAF"]},
    }
    for index, (title, changes) in enumerate(sizes.items()):
        timed(engine, title, world.updated({"vaccine.efficacy": 0.51 + index / 100, **changes}))
    timed(engine, "105 countries, new price only", world.updated({"economics.price_per_dose": 3}))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        os.environ["TBDASH_CACHE_DIR"] = scratch
        main()
