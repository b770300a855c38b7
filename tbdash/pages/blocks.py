"""What a page's results are made of. assets/js/blocks.js draws each kind, and shows all text as text."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from tbdash.exports import FILES
from tbdash.exports.tables import described, file_stem, to_csv
from tbdash.figures.chart import Chart, Provenance
from tbdash.figures.table import Table as Table


@dataclass(frozen=True)
class Headline:
    text: str
    verdict: str = ""
    scope: str = ""


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str = ""
    explanation: str = ""
    tone: Literal["plain", "good", "bad"] = "plain"


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]
    warning: str = ""  # shown with the figures that it is about


@dataclass(frozen=True)
class Notes:
    title: str
    notes: Sequence[str]
    folded: bool = False


@dataclass(frozen=True)
class Files:
    """Buttons for entries of `tbdash.exports.FILES`, made for the scenario on screen."""

    title: str
    names: Sequence[str]
    provenance: Provenance


@dataclass(frozen=True)
class Shortcuts:
    """Buttons that lead to controls in the sidebar."""

    title: str
    keys: Mapping[str, str]  # the label of each scenario key's button


@dataclass(frozen=True)
class Overrides:
    """A form that sets an economic input for all countries, or for one."""

    iso3: str
    country: str
    inputs: Sequence[Mapping[str, Any]]
    by_country: Mapping[str, Mapping[str, Any]]  # as the scenario has it, by ISO3 code


Block = Headline | Cards | Chart | Table | Notes | Files | Shortcuts | Overrides


def to_json(block: Block, *, downloadable: bool) -> dict[str, Any]:
    """A download travels with the finished block, so it matches the screen and is never partial."""
    kind = {"kind": type(block).__name__.lower()}
    if isinstance(block, Files):
        return kind | {"title": block.title, "files": [_file(name, block.provenance) for name in block.names]}
    if not isinstance(block, Chart | Table):
        return kind | asdict(block)
    shown = {name: value for name, value in vars(block).items() if name not in ("table", "provenance")}
    return kind | shown | ({"download": _download(block)} if downloadable else {})


def _file(name: str, provenance: Provenance) -> dict[str, str]:
    stem, _, extension = name.rpartition(".")
    return {"name": name, "label": FILES[name].label, "save_as": f"{file_stem(provenance, stem)}.{extension}"}


def _download(block: Chart | Table) -> dict[str, Any]:
    about = described(block.provenance, title=block.title, scope=block.subtitle, source=block.source)
    download = {"stem": file_stem(block.provenance, block.name), "csv": to_csv(block.table, about)}
    return download | ({"layout": block.slide_layout()} if isinstance(block, Chart) else {})
