"""Prices, and the choices that turn outcomes into value."""

from typing import Any, Literal

from pydantic import field_validator

from tbdash.errors import shown, suggest
from tbdash.scenario.inputs import Section, key

PORTNOY = "Portnoy et al. 2023"
BURDEN_OF_DISEASE = "Global Burden of Disease 2019"
LOCAL = "If not given, it is the country's own where one is known, and otherwise an estimate."


def _dollars(default: float | None, label: str, help: str, source: str = "", high: float = 1000) -> Any:
    return key(default, label, help, "number", high=high, unit="US$", source=source)


def _tiered_dollars(default: float, label: str, help: str) -> Any:
    help += " The tiers by income group are those of Knight et al. 2014."
    words = {"tiered": "By income group"}
    return key(default, label, help, "number", high=1000, unit="US$", words=words, source=PORTNOY)


def _local_dollars(label: str, help: str) -> Any:
    """A cost that comes from each country's data unless the scenario gives it."""
    return _dollars(None, label, f"{help} {LOCAL}", high=1_000_000)


def _weight(default: float, label: str, state: str, source: str) -> Any:
    # The limit keeps every draw around the given weight below 1, which stands for death.
    help = f"The share of a healthy year lost by a year {state}."
    return key(default, label, help, "share", high=0.6, source=source)


class CountryValues(Section):
    """The keys that may also be set for one country. Money is in 2020 US$."""

    price_per_dose: float | Literal["tiered"] = _tiered_dollars(
        4.6, "Price per dose", "What the buyer pays for one dose."
    )
    supplies_per_dose: float = _dollars(0.11, "Supplies per dose", "Syringes and safety boxes.", PORTNOY)
    wastage: float = key(
        0.05, "Wastage", "The share of doses bought that are never given.", "share", high=0.9, source=PORTNOY
    )
    delivery_cost_infant: float | Literal["tiered"] = _tiered_dollars(
        2.75, "Delivery per dose, infants", "Staff, transport and cold chain for a dose at birth."
    )
    delivery_cost_school: float | Literal["tiered"] = _tiered_dollars(
        3.3, "Delivery per dose, routine", "Staff, transport and cold chain for a dose at school or later."
    )
    delivery_cost_campaign: float | Literal["tiered"] = _tiered_dollars(
        3.3, "Delivery per dose, campaign", "Staff, transport and cold chain for a dose in a campaign."
    )
    introduction_cost: float = _dollars(
        2.4,
        "Introduction, adolescents and adults",
        "Planning and training, paid in the first year for each person of the routine age.",
        PORTNOY,
    )
    introduction_cost_infant: float = _dollars(
        0.65,
        "Introduction, infants",
        "Planning and training for each infant, if doses are at birth.",
        PORTNOY,
    )

    ds_diagnosis_cost: float | None = _local_dollars(
        "Diagnosis, drug-susceptible TB", "The tests for one patient."
    )
    rr_diagnosis_cost: float | None = _local_dollars(
        "Diagnosis, drug-resistant TB", "The tests for one patient."
    )
    ds_treatment_cost: float | None = _local_dollars(
        "Treatment, drug-susceptible TB", "What the health system pays to treat one patient."
    )
    rr_treatment_cost: float | None = _local_dollars(
        "Treatment, drug-resistant TB", "What the health system pays to treat one patient."
    )
    resistant_share: float | None = key(
        None,
        "Share of TB that is drug-resistant",
        f"The share of cases that resist rifampicin. {LOCAL}",
        "share",
    )

    ds_patient_cost: float | None = _local_dollars(
        "Patient's expenses, drug-susceptible TB", "Travel and other non-medical spending by one patient."
    )
    rr_patient_cost: float | None = _local_dollars(
        "Patient's expenses, drug-resistant TB", "Travel and other non-medical spending by one patient."
    )
    ds_lost_earnings: float | None = _local_dollars(
        "Lost earnings, drug-susceptible TB", "What one patient cannot earn while ill."
    )
    rr_lost_earnings: float | None = _local_dollars(
        "Lost earnings, drug-resistant TB", "What one patient cannot earn while ill."
    )
    monthly_income_loss: float | None = _local_dollars(
        "Household income lost a month", "The fall in a household's income, from which it recovers after TB."
    )
    income_recovery_years: int = key(
        3,
        "Years for income to recover",
        "How long a household takes to regain its income. It matters only if life after TB is counted.",
        "whole",
        low=1,
        high=10,
        unit="years",
        source="Inferred from Tomeny et al. 2025, Table H",
    )
    recipient_cost: float = _dollars(
        0, "Cost to the recipient", "Travel and time that a whole course costs the person vaccinated."
    )
    adverse_event_rate: float = key(
        0, "Serious adverse events", "The share of courses that cause a serious adverse event.", "share"
    )
    adverse_event_cost: float = _dollars(
        0, "Cost of an adverse event", "What the health system pays to treat one.", high=1_000_000
    )
    adverse_event_dalys: float = key(
        0,
        "Health lost to an adverse event",
        "The healthy years that one costs.",
        "number",
        high=50,
        unit="DALYs",
    )

    disability_weight: float = _weight(0.333, "Disability weight, TB", "with TB", BURDEN_OF_DISEASE)
    disability_weight_hiv: float = _weight(
        0.412, "Disability weight, TB with HIV", "with TB and HIV", PORTNOY
    )
    disability_weight_post_tb: float = _weight(
        0.053, "Disability weight after TB", "of life after cure", "Tomeny et al. 2025, Table I"
    )

    gdp_per_capita: float | None = key(
        None,
        "GDP per capita",
        "It sets the usual threshold, and the costs estimated from income. If not given, it is the IMF's.",
        "number",
        low=50,
        high=500_000,
        unit="US$",
    )
    threshold: float | Literal["gdp", "opportunity_cost_low", "opportunity_cost_high"] = key(
        "gdp",
        "Threshold",
        "The most that a year of healthy life is worth paying for. "
        "Opportunity costs are published for India and China only.",
        "number",
        high=1_000_000,
        unit="US$ per DALY",
        words={
            "gdp": "A share of GDP per capita",
            "opportunity_cost_low": "Opportunity cost, lower estimate",
            "opportunity_cost_high": "Opportunity cost, upper estimate",
        },
    )
    threshold_gdp_share: float = key(
        1.0,
        "Threshold as a multiple of GDP per capita",
        "1 is the whole of GDP per capita, 0.5 is half. It applies only if the threshold is based on GDP.",
        "number",
        high=5,
        unit="× GDP per capita",
    )


class Economics(CountryValues):
    doses: int = key(1, "Doses per course", "The doses that one person needs.", "whole", low=1, high=5)
    discount_rate: float = key(
        0.03,
        "Discount rate",
        "How much less a cost or a benefit counts for each year of waiting.",
        "share",
        high=0.2,
    )
    perspective: Literal["health_system", "societal"] = key(
        "health_system",
        "Whose costs count",
        "The health system's alone, or also what patients and the people vaccinated spend and lose.",
        "choice",
        words={"health_system": "Health system", "societal": "Society"},
    )
    post_tb: bool = key(
        False,
        "Count life after TB",
        "Count disability after cure, and the income lost while households recover.",
        "flag",
    )
    daly_method: Literal["by_age", "average_age"] = key(
        "by_age",
        "How DALYs are counted",
        "Either each death loses the years left at its own age, and illness lasts as long as the model says. "
        "Or, as in Knight et al. 2014, each death loses life expectancy at birth less the average age at "
        "death, and each case is ill for five months. The second gives far fewer DALYs.",
        "choice",
        words={"by_age": "Years left at each age", "average_age": "From the average age at death"},
    )
    costing: Literal["per_patient", "itemised"] = key(
        "per_patient",
        "How TB care is costed",
        "Either one cost for each patient, as every model can. Or, as in Weerasuriya et al. 2021, the tests "
        "and months of treatment that the public programme pays for, with half again for running it. The "
        "second needs the drug-resistance model.",
        "choice",
        words={"per_patient": "For each patient", "itemised": "By test and month of treatment"},
    )
    uncertain_costs: bool = key(
        True,
        "Count uncertainty in costs",
        "Draw unit costs and disability weights around their values, instead of holding them fixed.",
        "flag",
    )
    by_country: dict[str, dict[str, Any]] = key(
        {}, "Values by country", "Values for one country, such as {IND = {price_per_dose = 2}}.", "other"
    )

    @field_validator("by_country", mode="before")
    @classmethod
    def _holds_country_values(cls, tables: Any) -> dict[str, dict[str, Any]]:
        if not isinstance(tables, dict) or not all(isinstance(values, dict) for values in tables.values()):
            raise ValueError(
                f"{shown(tables)} is not a table of countries. Write it as {{IND = {{price_per_dose = 2}}}}."
            )
        return {
            place: {name: _checked(place, name, value) for name, value in values.items() if value is not None}
            for place, values in tables.items()
        }

    def __hash__(self) -> int:
        return hash(tuple(value for name, value in vars(self).items() if name != "by_country"))


def _checked(place: str, name: str, value: Any) -> Any:
    declared = CountryValues.inputs()
    if name not in declared:
        fix = (
            f"Set economics.{name} for all countries."
            if name in Economics.model_fields
            else suggest(str(name), declared)
        )
        raise ValueError(f"{shown(name)} cannot be set for {shown(place)}. {fix}")
    try:
        value = declared[name].checked(value)
    except ValueError as error:
        raise ValueError(f"for {name} in {shown(place)}, {error}") from None
    if isinstance(value, str):
        return value
    return int(value) if declared[name].kind == "whole" else float(value)
