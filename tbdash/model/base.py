"""What a model declares and does. Nothing outside this package knows one model from another."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tbdash.arrays import Array
from tbdash.data.countries import Place
from tbdash.data.targets import Target
from tbdash.model.outcomes import Outcomes
from tbdash.scenario import Scenario

# Parameter values by name, one for each draw.
Draws = Mapping[str, Array]


@dataclass(frozen=True)
class Parameter:
    """A fitted quantity and its uniform prior."""

    name: str
    label: str
    low: float
    high: float
    source: str


class Model(ABC):
    name: str
    source: str  # the paper
    baselines: tuple[str, ...]
    # Raise when an edit changes what a parameter set produces, then fit the shipped sets again.
    revision: int
    itemises_care = False  # whether its extras count the tests and months of treatment
    fits_any_country = False  # to WHO's figures as issued, given its demography
    own_inputs: tuple[str, ...] = ()  # constants that a user's data may set; they arrive among the draws
    # For a reader who is no modeller: what this model assumes that others do not, and what that does.
    what_sets_it_apart: tuple[str, ...] = ()

    @abstractmethod
    def countries(self) -> tuple[str, ...]:
        """The countries with shipped targets."""

    @abstractmethod
    def targets(self, iso3: str) -> tuple[Target, ...]:
        """The shipped targets."""

    @abstractmethod
    def parameters(self, iso3: str, targets: Sequence[Target]) -> tuple[Parameter, ...]:
        """What is fitted to these targets."""

    @abstractmethod
    def observe(self, iso3: str, draws: Draws, targets: Sequence[Target]) -> Array:
        """The model's value of each target, by [draw, target]."""

    @abstractmethod
    def history(self, iso3: str, draws: Draws, baseline: str) -> dict[str, Array]:
        """All that `project` needs of the years before the projection."""

    @abstractmethod
    def project(self, iso3: str, draws: Draws, history: Mapping[str, Array], scenario: Scenario) -> Outcomes:
        """Both futures."""

    @abstractmethod
    def borrowed(self, iso3: str) -> tuple[str, ...]:
        """Sentences on the inputs that are not this country's own."""

    def history_begins(self, targets: Sequence[Target]) -> int:
        """The first year in which a fit to these targets can be read as the country's past."""
        return 2000

    def narrowed(self, place: Place) -> Place:
        """What a place means in this model. A group that loses countries must say so in its name and note."""
        return place

    def unsupported(self, scenario: Scenario) -> dict[str, str]:
        """The scenario's keys that this model cannot serve, each with the reason and the fix."""
        refused = {}
        if scenario.baseline not in self.baselines:
            refused["baseline"] = (
                f"the {self.name} model has no baseline '{scenario.baseline}'. "
                f"Use {' or '.join(self.baselines)}."
            )
        if scenario.economics.costing == "itemised" and not self.itemises_care:
            refused["economics.costing"] = (
                f"the {self.name} model does not count tests and months of treatment. "
                "Cost TB care for each patient (per_patient), or use the resistance model."
            )
        return refused
