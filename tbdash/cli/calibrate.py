"""`tbdash calibrate` and `tbdash calibrations`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tbdash.cli.common import Scheduler, make_folder, print_csv, progress_bar, split_places, started_engine
from tbdash.errors import InputError


def calibrate(
    where: Annotated[list[str], typer.Argument(help="Countries or groups.")],
    model: Annotated[str, typer.Option(help="The model to fit.")] = "global",
    draws: Annotated[int, typer.Option(help="Parameter sets to keep, from 1 to 1000.")] = 1000,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same sets.")] = 1,
    out: Annotated[Path, typer.Option(help="The folder to write.")] = Path("calibrations"),
    scheduler: Scheduler = None,
) -> None:
    """Fit parameter sets to a country's targets. Run it again to resume."""
    from tbdash.calibration.batch import calibrate_all
    from tbdash.calibration.fitting import Task
    from tbdash.data.countries import countries_in, country, find_places
    from tbdash.model.registry import MODELS
    from tbdash.scenario import Scenario

    asked = Scenario(where=split_places(where), model=model, draws=draws)
    fitted = MODELS[asked.model]
    places = find_places(asked.where)
    for place in places:
        if not set(place.countries) & set(fitted.countries()):
            raise InputError(
                "where",
                f"the {fitted.name} model has no targets for {place.name}. Choose another country or model.",
            )
    countries = [iso3 for iso3 in countries_in(places) if iso3 in fitted.countries()]
    tasks = [Task(fitted.name, iso3, fitted.targets(iso3), draws, seed) for iso3 in countries]
    make_folder(out)
    title = country(countries[0]).name if len(countries) == 1 else f"{len(countries)} countries"
    with started_engine(scheduler) as engine, progress_bar(f"Fitting {title}", len(tasks)) as advance:
        failures = calibrate_all(tasks, out, advance, engine.executor, engine.workers)
    for failure in failures:
        print(f"Error: {failure}", file=sys.stderr)
    print(f"{len(tasks) - len(failures)} of {len(tasks)} fitted, in {out}.", file=sys.stderr)
    if failures:
        raise typer.Exit(2)


def calibrations(
    calibration: Annotated[Path | None, typer.Option(help="List this folder, not the shipped sets.")] = None,
) -> None:
    """Print the fitted parameter sets as CSV."""
    from tbdash.calibration.store import load_all
    from tbdash.paths import PRECOMPUTED

    print_csv(
        ("model", "where", "draws", "targets", "targets_met"),
        [
            (each.model, each.iso3, len(each), len(each.targets), each.targets_met)
            for each in load_all(calibration or PRECOMPUTED)
        ],
    )
