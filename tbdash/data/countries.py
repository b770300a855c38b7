"""Countries and groups of them, found by code or by name."""

import unicodedata
from dataclasses import dataclass
from functools import cache

from tbdash.data.shipped import table
from tbdash.errors import InputError, shown, suggest

GROUPS = {
    "ALL": "All 105 countries",
    "AFR": "African Region",
    "AMR": "Region of the Americas",
    "EMR": "Eastern Mediterranean Region",
    "EUR": "European Region",
    "SEAR": "South-East Asia Region",
    "WPR": "Western Pacific Region",
    "LIC": "Low-income countries",
    "LMIC": "Lower-middle-income countries",
    "UMIC": "Upper-middle-income countries",
    "HBC": "High-burden countries",
    "OTHER": "Countries not of high burden",
}

WHY_MISSING = {
    "not_fitted": "the published study could not fit its model to this country's TB data",
    "excluded": "the published study left it out for lack of the data needed to fit it",
    "outside": "it is not among the 135 low- and middle-income countries that the published study considered",
}


@dataclass(frozen=True)
class Country:
    iso3: str
    name: str
    status: str = "outside"  # "calibrated", or a key of WHY_MISSING
    region: str = ""
    income_group: str = ""
    high_burden: bool = False
    high_hiv: bool = False
    introduction_year: int | None = None

    @property
    def groups(self) -> tuple[str, ...]:
        if self.status != "calibrated":
            return ()
        return ("ALL", self.region, self.income_group, "HBC" if self.high_burden else "OTHER")


@dataclass(frozen=True)
class Place:
    """One entry of a scenario's `where`: a country or a group."""

    code: str
    name: str
    countries: tuple[str, ...]
    note: str = ""  # how it differs from the usual group of that code, if a model has narrowed it


@cache
def study_countries() -> dict[str, Country]:
    """The 135 countries that Clark et al. considered."""
    return {
        row["iso3"]: Country(
            iso3=row["iso3"],
            name=row["name"],
            status=row["status"],
            region=row["who_region"],
            income_group=row["income_group"],
            high_burden=row["high_tb_burden"] == "true",
            high_hiv=row["high_hiv"] == "true",
            introduction_year=int(row["introduction_year"]) if row["introduction_year"] else None,
        )
        for row in table("countries")
    }


def members(group: str) -> tuple[str, ...]:
    return tuple(sorted(iso3 for iso3, entry in study_countries().items() if group in entry.groups))


@cache
def world_countries() -> dict[str, Country]:
    """Every country and territory, so that a search for a missing one can say why it is missing."""
    return {row["iso3"]: Country(row["iso3"], row["name"]) for row in table("world")} | study_countries()


def country(iso3: str) -> Country:
    return world_countries()[iso3]


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold().replace("&", "and"))
    return "".join(letter for letter in letters if letter.isalnum())


@cache
def _codes_by_spelling() -> dict[str, str]:
    spellings = {
        _folded(name): row["iso3"]
        for row in table("world")
        for name in (row["name"], *row["aliases"].split("|"))
        if name
    }
    for iso3, entry in world_countries().items():
        spellings |= {_folded(entry.name): iso3, _folded(iso3): iso3}
    return spellings


def is_country(text: str) -> bool:
    return _folded(text) in _codes_by_spelling()


def find_country(text: str, field: str = "where") -> Country:
    """Any country of the world, by ISO3 code or by a usual spelling of its name."""
    iso3 = _codes_by_spelling().get(_folded(text))
    if iso3 is not None:
        return country(iso3)
    if text.upper() in GROUPS:
        raise InputError(field, f"{shown(text)} is a group. Name one country, such as IND.")
    fix = suggest(text, _names(), "Use a country's name or its ISO3 code.")
    raise InputError(field, f"{shown(text)} is not a known country. {fix}")


def _names() -> list[str]:
    return [entry.name for entry in world_countries().values()]


def _nearest_place(text: str) -> str:
    for code, name in GROUPS.items():
        # 'Africa' is nearer in spelling to South Africa than to the region.
        if "Region" in name and len(_folded(text)) > 3 and _folded(text) in _folded(name):
            return f"Did you mean '{code}' ({name})?"
    fix = f"Use a country's name, its ISO3 code, or a group: {', '.join(GROUPS)}."
    return suggest(text, [*_names(), *GROUPS], fix)


def find_place(text: str) -> Place:
    for code, name in GROUPS.items():
        if _folded(text) in (_folded(code), _folded(name)):
            return Place(code, name, members(code))
    if not is_country(text):
        raise InputError("where", f"{shown(text)} is not a known country. {_nearest_place(text)}")
    found = find_country(text)
    return Place(found.iso3, found.name, (found.iso3,))


def find_places(where: tuple[str, ...]) -> tuple[Place, ...]:
    return tuple(dict.fromkeys(find_place(text) for text in where))


def countries_in(places: tuple[Place, ...]) -> tuple[str, ...]:
    """Each country once, however many of the places hold it."""
    return tuple(sorted({iso3 for place in places for iso3 in place.countries}))
