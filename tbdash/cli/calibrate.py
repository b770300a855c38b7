"""`tbdash calibrate` and `tbdash calibrations`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tbdash.cli.common import Scheduler, make_folder, print_csv, progress_bar, started_engine
from tbdash.cli.targets import Data, places_and_files, tell
from tbdash.errors import InputError

if TYPE_CHECKING:
    from tbdash.calibration.fitting import Task
    from tbdash.scenario import Scenario


def calibrate(
    where: Annotated[list[str], typer.Argument(help="Countries or groups.")],
    model: Annotated[str, typer.Option(help="The model to fit.")] = "global",
    data: Data = None,
    draws: Annotated[int, typer.Option(help="Parameter sets to keep, from 1 to 1000.")] = 1000,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same sets.")] = 1,
    out: Annotated[Path, typer.Option(help="The folder to write.")] = Path("calibrations"),
    scheduler: Scheduler = None,
) -> None:
    """Fit parameter sets to a country's targets, or to your own data. Run it again to resume."""
    from tbdash.calibration.batch import calibrate_all
    from tbdash.calibration.store import path_of
    from tbdash.data.countries import country
    from tbdash.scenario import Scenario

    places, paths = places_and_files(where, data)
    asked = Scenario(where=places, model=model, draws=draws)
    tasks = _own_tasks(asked, paths, seed) if paths else _shipped_tasks(asked, seed)
    make_folder(out)
    title = country(tasks[0].iso3).name if len(tasks) == 1 else f"{len(tasks)} countries"
    with started_engine(scheduler) as engine, progress_bar(f"Fitting {title}", len(tasks)) as advance:
        failures = calibrate_all(tasks, out, advance, engine.executor, engine.workers)
    for failure in failures:
        print(f"Error: {failure}", file=sys.stderr)
    failed = {failure.field for failure in failures}
    for task in tasks:
        earlier = path_of(out, task.model, task.iso3)
        if country(task.iso3).name in failed and earlier.exists():
            print(f"{earlier} is an earlier fit, not this one. `run` would use it.", file=sys.stderr)
    print(f"{len(tasks) - len(failures)} of {len(tasks)} fitted, in {out}.", file=sys.stderr)
    if failures:
        raise typer.Exit(2)


def _shipped_tasks(asked: "Scenario", seed: int) -> list["Task"]:
    from tbdash.calibration.fitting import Task
    from tbdash.data.countries import countries_in, find_places
    from tbdash.model.registry import MODELS

    fitted, places = MODELS[asked.model], find_places(asked.where)
    for place in places:
        if not set(place.countries) & set(fitted.countries()):
            raise InputError(
                "where",
                f"the {fitted.name} model has no targets for {place.name}. "
                "Give your own with --data, or choose another country or model.",
            )
    countries = [iso3 for iso3 in countries_in(places) if iso3 in fitted.countries()]
    return [Task(fitted.name, iso3, fitted.targets(iso3), asked.draws, seed) for iso3 in countries]


def _own_tasks(asked: "Scenario", paths: list[Path], seed: int) -> list["Task"]:
    from tbdash.calibration.own import cautions, task_for
    from tbdash.data.countries import countries_in, find_places
    from tbdash.data.importers import read_paths

    tasks = []
    for own in read_paths(paths, countries_in(find_places(asked.where))):
        tasks.append(task_for(asked.model, own, draws=asked.draws, seed=seed))
        tell(own, cautions(asked.model, own.iso3, tasks[-1].targets))
    return tasks


def calibrations(
    calibration: Annotated[Path | None, typer.Option(help="List this folder, not the shipped sets.")] = None,
) -> None:
    """Print the fitted parameter sets as CSV."""
    from tbdash.calibration.shelf import simulated
    from tbdash.calibration.store import load_all
    from tbdash.paths import PRECOMPUTED

    print_csv(
        ("model", "where", "draws", "targets", "targets_met"),
        [
            (each.model, each.iso3, len(each), len(each.targets), each.targets_met)
            for each in (map(simulated, load_all(calibration)) if calibration else load_all(PRECOMPUTED))
        ],
    )
