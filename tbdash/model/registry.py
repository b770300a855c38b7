"""The models, by the name that a scenario uses."""

from tbdash.model.base import Model
from tbdash.model.clark.variants import GlobalModel, IndiaModel

MODELS: dict[str, Model] = {model.name: model for model in (GlobalModel(), IndiaModel())}
