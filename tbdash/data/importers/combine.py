"""Several files into one country's figures, with a note of every choice made on the way."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from tbdash.data.countries import country
from tbdash.data.importers import template, who, world_bank
from tbdash.data.importers.sheets import MAX_UPLOAD_BYTES, ROWS_ABOVE_HEADER, Cell, read_sheets
from tbdash.data.importers.table import Table, as_word
from tbdash.data.own import ALL_AGES, OwnData, input_problem, series
from tbdash.data.prices import convertible_years
from tbdash.data.targets import LABELS, Target
from tbdash.errors import InputError
from tbdash.scenario import LAST_YEAR

MAX_FILES = 20
TEMPLATE, GDP, DICTIONARY = "template", "GDP", "dictionary"
# A kind of file is known by these columns, not by its name. The first that matches is taken.
KINDS = (
    ("age and sex", {"year", "age_group", "sex", "risk_factor", "best"}),
    (TEMPLATE, {"measure", "year", "best"}),
    (TEMPLATE, {"measure", "year", "lo", "hi"}),
    ("burden", {"year", "e_inc_100k"}),
    ("burden", {"year", "e_mort_100k"}),
    ("notifications", {"year", "c_newinc"}),
    ("outcomes", {"year", "newrel_succ"}),
    ("resistance", {"year", "e_rr_pct_new"}),
    (GDP, {"indicator_code", "indicator_name", "country_code"}),
    (DICTIONARY, {"variable_name", "definition"}),
)
WHAT_IS_READ = (
    "Use WHO's files of TB burden, burden by age and sex, notifications, outcomes or resistance, the World "
    "Bank's file of GDP per capita, or our template with its columns measure, year, best, lo and hi."
)


def read_paths(paths: Sequence[Path], iso3s: Sequence[str]) -> list[OwnData]:
    files = []
    for path in paths:
        try:
            with path.open("rb") as file:
                files.append((path.name, file.read(MAX_UPLOAD_BYTES + 1)))
        except OSError as error:
            raise InputError(str(path), f"cannot be read ({error.strerror}). Check the path.") from None
    return read_files(files, iso3s)


def read_files(files: Sequence[tuple[str, bytes]], iso3s: Sequence[str]) -> list[OwnData]:
    """Each country's figures in files given by name and content. It is an error to have none."""
    if len(files) > MAX_FILES:
        raise InputError("files", f"{len(files)} files are too many. Give up to {MAX_FILES}.")
    tables: dict[str, list[Table]] = {}
    notes: list[str] = []
    # The same content twice is one file.
    distinct = {content: name for name, content in files}
    for content, name in distinct.items():
        for kind, table in _tables(name, content, notes):
            tables.setdefault(kind, []).append(table)
    for table in tables.get(TEMPLATE, []):
        if len(iso3s) > 1 and not table.names_countries:
            raise InputError(
                table.name, "no column names the country. Add the column iso3, or ask for one country."
            )
    return [replace(_for_country(tables, iso3, [*notes]), sources=(*distinct.values(),)) for iso3 in iso3s]


def _kind(cells: Sequence[Cell]) -> str | None:
    columns = set(map(as_word, cells[:1000]))
    return next((kind for kind, needed in KINDS if needed <= columns), None)


def _tables(name: str, content: bytes, notes: list[str]) -> list[tuple[str, Table]]:
    found, is_empty = [], True
    for sheet in read_sheets(name, content, lambda cells: _kind(cells) is not None):
        kinds = enumerate(map(_kind, sheet.rows[:ROWS_ABOVE_HEADER]))
        header, kind = next(((index, kind) for index, kind in kinds if kind), (0, None))
        has_content = any(map(any, sheet.rows))
        is_empty &= not has_content
        if kind:
            found.append((kind, Table(sheet, header)))
        elif has_content and not sheet.name.endswith(f"sheet {template.HELP_SHEET}"):
            notes.append(f"{sheet.name}: not used, as it holds no table that tbdash knows.")
        if kind == TEMPLATE and sheet.code_page:
            notes.append(f"{name}: read as {sheet.code_page}. If accents look wrong, save it as CSV UTF-8.")
    if not found:
        cause = "it is empty" if is_empty else "no row of column names that tbdash knows is near its top"
        raise InputError(name, f"{cause}. {WHAT_IS_READ}")
    return found


def _for_country(tables: dict[str, list[Table]], iso3: str, notes: list[str]) -> OwnData:
    name = country(iso3).name
    notes += [
        f"{table.name}: not used, as it only describes columns." for table in tables.get(DICTIONARY, [])
    ]
    rows: dict[tuple[object, ...], tuple[Target, str]] = {}

    def take(found: Iterable[Target], source: str) -> None:
        for row in found:
            if earlier := rows.get(template.identity(row)):
                notes.append(_replaced(*earlier, row, source))
            rows[template.identity(row)] = (row, source)

    year, readings = _who_targets(tables, iso3, notes)
    for source, reading in readings:
        take(reading.rows, source)
        notes += [f"{source}: {note}" for note in reading.notes]
    for source, found in _inputs(tables, iso3, year or LAST_YEAR, notes):
        for problem in filter(None, map(input_problem, found)):
            raise InputError(source, problem)
        take(found, source)

    typed = [(table.name, template.read(table, iso3)) for table in tables.get(TEMPLATE, [])]
    seen: dict[tuple[object, ...], tuple[object, ...]] = {}
    for source, own in typed:
        for row in own.rows:
            figures = (row.best, row.lo, row.hi)
            if seen.setdefault(template.identity(row), figures) != figures:
                raise InputError(source, f"another table gives other values for “{row.label}”. Remove one.")
        take(own.rows, source)
        notes += own.notes
    if not rows:
        raise InputError(
            name,
            f"the files hold no figures for this country. {' '.join(notes)} ".replace("  ", " ")
            + "Check the country, or fill in the template.",
        )
    order = list(LABELS)
    ordered = sorted(
        (row for row, _ in rows.values()),
        key=lambda row: (order.index(row.measure), series(row)[1:] == ALL_AGES, row.age_min, row.year),
    )
    left_out = frozenset().union(*(own.left_out for _, own in typed))
    notes += [
        f"{row.label} is still taken from {source}: an empty row leaves out only a shipped target."
        for row, source in rows.values()
        if series(row) in left_out
    ]
    return OwnData(iso3, tuple(ordered), left_out, notes=tuple(notes), has_who_targets=year is not None)


def _replaced(old: Target, old_source: str, new: Target, source: str) -> str:
    note = f"{new.label} is taken from {source}, not from {old_source}."
    if old.best and new.best and abs(new.best / old.best - 1) > 0.1:
        note += f" They differ, {new.best:g} against {old.best:g}: check that the files belong together."
    return note


def _newest(tables: list[Table], iso3: str, notes: list[str]) -> tuple[str, dict[int, list[who.Row]]] | None:
    """WHO revises past years in each edition, so editions of one file are never merged."""
    editions = sorted(
        ((table.name, who.by_year(table, iso3)) for table in tables), key=lambda each: max(each[1], default=0)
    )
    notes += [
        f"{name}: not used, as it has no rows for this country." for name, years in editions if not years
    ]
    editions = [edition for edition in editions if edition[1]]
    for name, years in editions[:-1]:
        if max(years) == max(editions[-1][1]):
            raise InputError(name, f"it covers the same years as {editions[-1][0]}. Give only one of them.")
        notes.append(f"{name}: not used, as {editions[-1][0]} is newer.")
    return editions[-1] if editions else None


def _who_targets(
    tables: dict[str, list[Table]], iso3: str, notes: list[str]
) -> tuple[int | None, list[tuple[str, who.Reading]]]:
    """The latest year for which every file gives something, and what each gives."""
    files: dict[str, tuple[str, dict[int, who.Reading]]] = {}
    for kind, reader in who.TARGET_READERS.items():
        if edition := _newest(tables.get(kind, []), iso3, notes):
            name, years = edition
            readings = {year: reader(rows, iso3, year) for year, rows in years.items()}
            if filled := {year: reading for year, reading in readings.items() if reading.rows}:
                files[kind] = (name, filled)
            else:
                notes.append(f"{name}: not used, as this country's figures or their ranges are empty.")
    if not files:
        return None, []
    common = set.intersection(*(set(years) for _, years in files.values()))
    if not common:
        latest = "; ".join(
            f"{', '.join(map(str, sorted(years)[-3:]))} in {name}" for name, years in files.values()
        )
        raise InputError(
            country(iso3).name,
            f"the files have no year in common. The latest with figures are {latest}. Leave one file out.",
        )
    year = max(common)
    notes.append(
        f"WHO's targets are for {year}, the latest year that the files have in common. Other years, "
        "other columns, and rows by sex or risk factor are not used."
    )
    notes += [
        f"{name}: its figures after {year} are not used."
        for name, years in files.values()
        if max(years) > year
    ]
    return year, [(name, years[year]) for name, years in files.values()]


def _inputs(
    tables: dict[str, list[Table]], iso3: str, latest: int, notes: list[str]
) -> list[tuple[str, list[Target]]]:
    found = [
        (edition[0], reader(edition[1], latest))
        for kind, reader in who.INPUT_READERS.items()
        if (edition := _newest(tables.get(kind, []), iso3, notes))
    ]
    for table in tables.get(GDP, []):
        found.append((table.name, world_bank.gdp(table, iso3, latest)))
        if str(convertible_years()[-1] + 1) in table.columns and latest > convertible_years()[-1]:
            notes.append(
                f"{table.name}: years after {convertible_years()[-1]} are not used, as tbdash has no "
                "price index for them."
            )
    until = f" up to {latest}" if latest < LAST_YEAR else ""
    notes += [
        f"{name}: not used, as it has no usable figure for this country{until}."
        for name, rows in found
        if not rows
    ]
    return found
