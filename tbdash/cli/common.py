"""What several commands share."""

import csv
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tbdash.errors import InputError

if TYPE_CHECKING:
    from tbdash.engine import Engine


Scheduler = Annotated[
    str | None,
    typer.Option(help="Run the model on the Dask cluster at this address, such as tcp://HOST:8786."),
]


@contextmanager
def started_engine(scheduler: str | None) -> Iterator["Engine"]:
    from tbdash.engine import Engine
    from tbdash.engine.cluster import Cluster

    if scheduler is None:
        with closing(Engine()) as engine:
            yield engine
    else:
        with (
            Cluster(scheduler) as cluster,
            closing(Engine(workers=cluster.threads, executor=cluster)) as engine,
        ):
            yield engine


def split_places(texts: Iterable[str]) -> list[str]:
    """Places separated by commas. A name with a comma of its own, such as 'Congo, Dem. Rep.', stays whole."""
    from tbdash.data.countries import is_country

    return [place for text in texts for place in ([text] if is_country(text) else text.split(","))]


def print_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(rows)


def make_folder(folder: Path) -> None:
    """Before the work, so that none is lost to a bad path."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            "--out", f"{folder} cannot be made a folder ({error.strerror}). Choose another."
        ) from None


@contextmanager
def progress_bar(title: str, total: float = 1) -> Iterator[Callable[[float], None]]:
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(
        total=total, desc=title, bar_format=layout, mininterval=0.2 if sys.stderr.isatty() else 5
    ) as bar:
        yield lambda done: bar.update(max(0, min(done, total) - bar.n))
