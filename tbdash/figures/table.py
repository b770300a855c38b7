"""A table together with the words that let it stand alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tbdash.figures.chart import Provenance


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    subtitle: str
    source: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]  # as read; a cell's second line is shown smaller
    table: Mapping[str, Sequence[Any]]  # as downloaded, by column
    provenance: Provenance
    sort_by: Sequence[Sequence[str | float | None]] = ()  # a value for each cell makes it sortable
    opens: Sequence[Mapping[str, Any]] = ()  # for each row, the `page` and `form` keys that a click sets
    marked: Sequence[tuple[int, int]] = ()  # the row and column of each cell to highlight
