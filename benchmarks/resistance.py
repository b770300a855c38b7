"""The resistance model: one country's redraw, which must take under 500 ms, beside the plain version.

Run: `python -m benchmarks.resistance`.
"""

from functools import partial

from benchmarks.redraws import LIMIT_MS, engine_with_empty_cache, median_milliseconds, milliseconds
from tbdash.calibration.store import shipped
from tbdash.engine import Engine
from tbdash.model.registry import MODELS
from tbdash.pages import resistance
from tbdash.scenario import Scenario, preset
from tbdash.scenario.links import State
from tests.model.resistance_reference import Reference

PUBLISHED = preset("pre_and_post_infection_10y_50")


def compare(engine: Engine, name: str, asked: Scenario) -> None:
    def redraw(efficacy: float) -> None:
        scenario = asked.updated({"vaccine.efficacy": efficacy})
        resistance.view(State(resistance.PAGE.slug, scenario), [engine.run(scenario)])

    redraw(0.5)
    # Another efficacy finds the history in the cache, but not the outcomes.
    clock, processor = median_milliseconds(partial(redraw, percent / 100) for percent in range(51, 58))

    (iso3,) = asked.where
    draws = shipped("resistance", iso3).draws()
    reference = Reference(iso3, {key: values[0] for key, values in draws.items()}, tolerance=1e-3)
    _, plain = milliseconds(partial(reference.futures, reference.history()[0], asked))
    _, history = milliseconds(partial(MODELS["resistance"].history, iso3, draws, asked.baseline))
    print(
        f"{iso3}, {name}, {asked.draws} draws: redraw {clock:.0f} ms ({processor:.0f} ms of CPU; limit "
        f"{LIMIT_MS}); a history {history / asked.draws:.2f} ms. SciPy: {plain:.0f} ms to project a draw."
    )


if __name__ == "__main__":
    with engine_with_empty_cache() as running:
        for country in ("IND", "CHN"):
            compare(running, "the paper's vaccine", PUBLISHED.updated({"where": [country]}))
        default = Scenario(model="resistance", delivery={"start_year": 2028})
        compare(running, "the default vaccine", default)
