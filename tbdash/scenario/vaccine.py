"""What the vaccine does, and who gets it when."""

from math import inf
from typing import Any, Literal

from pydantic import field_validator

from tbdash.errors import shown
from tbdash.scenario.inputs import Section, key

WHO_PROFILE = "WHO's preferred product characteristics, as modelled by Clark et al. 2023"
EARLIEST_START, LAST_YEAR = 2021, 2050


class Vaccine(Section):
    efficacy: float = key(
        0.5, "Efficacy", "How much the vaccine lowers a protected person's risk.", "share", source=WHO_PROFILE
    )
    duration_years: float | Literal["lifelong"] = key(
        10,
        "Duration of protection",
        "How long protection lasts, on average.",
        "number",
        low=1,
        high=100,
        unit="years",
        words={"lifelong": "Lifelong"},
        source=WHO_PROFILE,
    )
    prevents: Literal["disease", "infection", "both"] = key(
        "disease",
        "What it prevents",
        "A vaccine can stop people becoming infected, stop infected people falling ill, or both.",
        "choice",
        words={"disease": "Disease", "infection": "Infection", "both": "Infection and disease"},
    )
    works_in: Literal["any", "uninfected", "infected"] = key(
        "any",
        "Whom it works in",
        "Infection status on the day of vaccination. The others are still vaccinated and paid for.",
        "choice",
        words={"any": "Everyone", "uninfected": "Only the uninfected", "infected": "Only the infected"},
    )
    protection: Literal["leaky", "all_or_nothing"] = key(
        "leaky",
        "Kind of protection",
        "At 50% efficacy, either everyone's risk is halved, or half are fully protected and half not at all.",
        "choice",
        words={"leaky": "Partial, for everyone", "all_or_nothing": "Complete, for some"},
    )
    waning: Literal["exponential", "exact", "none"] = key(
        "exponential",
        "How protection ends",
        "People lose protection at a steady rate, all at the end of the duration, or never.",
        "choice",
        words={"exponential": "Gradually", "exact": "All at once", "none": "Never"},
    )
    repeat_boosts: bool = key(
        True,
        "Repeat courses add protection",
        "Whether a further course strengthens protection that has not yet worn off, for up to three courses.",
        "flag",
        source="Clark et al. 2023 (India), Table S4.2",
    )
    efficacy_in_hiv: float = key(
        1.0,
        "Efficacy kept in people with HIV",
        "The share of the efficacy that people with HIV get. It matters only where HIV is modelled.",
        "share",
    )

    @property
    def years_protected(self) -> float:
        return inf if self.duration_years == "lifelong" or self.waning == "none" else self.duration_years


class Delivery(Section):
    start_year: int | Literal["country"] = key(
        "country",
        "First year",
        "The year in which vaccination begins.",
        "whole",
        low=EARLIEST_START,
        high=LAST_YEAR - 1,
        words={"country": "Each country's expected year"},
        source="Clark et al. 2023, Table S8.1",
    )
    start_years: dict[str, int] = key(
        {}, "First year by country", "Countries that begin in another year, such as {IND = 2032}.", "other"
    )
    scale_up_years: int = key(
        5,
        "Years to reach full coverage",
        "Routine coverage rises, and the first campaign is spread, over these years. 1 is instant.",
        "whole",
        low=1,
        high=20,
        unit="years",
    )
    routine_age: int = key(
        9,
        "Routine age",
        "The age at which people are vaccinated every year. 0 is at birth.",
        "whole",
        high=79,
        unit="years",
    )
    routine_coverage: float | Literal["country"] = key(
        0.8,
        "Routine coverage",
        "The share of that age who are vaccinated. 0 means none. A country's own is its infant vaccination "
        "(DTP3) or its school attendance at ten, from around 2011 (Knight et al. 2014).",
        "share",
        words={"country": "Each country's own"},
    )
    campaign_ages: tuple[int, int] = key(
        (10, 99),
        "Campaign ages",
        "The youngest and oldest ages that a campaign reaches.",
        "ages",
        high=99,
        unit="years",
    )
    campaign_coverage: float | Literal["country"] = key(
        0.7,
        "Campaign coverage",
        "The share of those ages that a campaign reaches. 0 means none. A country's own is based on past "
        "rubella campaigns in its region (Knight et al. 2014).",
        "share",
        words={"country": "Each country's own"},
    )
    campaign_every_years: int = key(
        0,
        "Years between campaigns",
        f"0 means a single campaign. None starts in {LAST_YEAR}.",
        "whole",
        high=30,
        unit="years",
    )

    @field_validator("start_years", mode="before")
    @classmethod
    def _each_is_a_year(cls, years: Any) -> dict[str, int]:
        if not isinstance(years, dict):
            raise ValueError(f"{shown(years)} is not a table of years. Write it as {{IND = 2032}}.")
        for country, year in years.items():
            if not isinstance(year, int) or not EARLIEST_START <= year < LAST_YEAR:
                raise ValueError(
                    f"{shown(year)} is not possible for {shown(country)}. "
                    f"Use a year from {EARLIEST_START} to {LAST_YEAR - 1}."
                )
        return years
