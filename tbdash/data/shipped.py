"""The shipped input tables. docs/data.md gives their sources."""

import csv
from functools import cache
from pathlib import Path


@cache
def table(name: str, folder: str = "tables") -> tuple[dict[str, str], ...]:
    with (Path(__file__).parent / folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))
