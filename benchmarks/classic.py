"""The classic model: one country's redraw, which must take under 500 ms, beside the plain version.

Run: `python -m benchmarks.classic`.
"""

from functools import partial

from benchmarks.redraws import LIMIT_MS, engine_with_empty_cache, median_milliseconds, milliseconds
from tbdash.calibration.store import shipped
from tbdash.engine import Engine
from tbdash.figures import charts
from tbdash.scenario import Scenario, preset
from tests.model.classic_reference import Reference


def compare(engine: Engine, iso3: str) -> None:
    def redraw(scenario: Scenario) -> None:
        charts(engine.run(scenario))

    asked = preset("adult_10y_60").updated({"where": [iso3]})
    first, _ = milliseconds(partial(redraw, asked))
    # Another efficacy finds the history in the cache, but not the outcomes.
    changed = [asked.updated({"vaccine.efficacy": 0.61 + step / 100}) for step in range(7)]
    clock, processor = median_milliseconds(partial(redraw, each) for each in changed)

    reference = Reference(
        iso3, {name: values[0] for name, values in shipped("classic", iso3).draws().items()}
    )
    plain, _ = milliseconds(partial(reference.futures, reference.history()[0], asked))
    print(
        f"{iso3}, {asked.draws} draws: redraw {clock:.0f} ms ({processor:.0f} ms of CPU; limit {LIMIT_MS}), "
        f"with its history {first:.0f} ms. SciPy takes {plain:.0f} ms for one draw's futures, "
        f"{plain * asked.draws / processor:.0f} times as long a draw."
    )


if __name__ == "__main__":
    with engine_with_empty_cache() as running:
        running.warm_up()
        running.run(preset("adult_10y_60").updated({"where": ["CHN", "IND", "ZAF"], "draws": 1}))
        for country in ("IND", "ZAF"):
            compare(running, country)
