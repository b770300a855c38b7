"""Short runs of a model on its shipped sets."""

from functools import cache

from tbdash.calibration.store import shipped
from tbdash.model.registry import MODELS
from tbdash.scenario import Scenario


@cache
def draws_and_history(model, iso3, baseline="status_quo"):
    draws = shipped(model, iso3).draws(slice(16))
    return draws, MODELS[model].history(iso3, draws, baseline)


def project(model, iso3, scenario):
    return MODELS[model].project(iso3, *draws_and_history(model, iso3, scenario.baseline), scenario)


def averted(outcomes, series="cases"):
    return (getattr(outcomes.baseline, series) - getattr(outcomes.vaccine, series)).sum(axis=1)


def scenario(base=None, **keys):
    """A scenario that starts in 2028, with vaccine and delivery keys given by their short names."""
    base = base or Scenario().updated({"delivery.start_year": 2028})
    sections = {name: "vaccine" if name in type(base.vaccine).model_fields else "delivery" for name in keys}
    return base.updated({f"{sections[name]}.{name}": value for name, value in keys.items()})
