"""What a reader should know before quoting a result, for pages and files alike."""

from tbdash.data.prices import PRICE_YEAR
from tbdash.engine.results import Results
from tbdash.figures.numbers import exact_percent, model_runs
from tbdash.model.registry import MODELS
from tbdash.scenario import LAST_YEAR

AFFORDABILITY = (
    "The threshold is the most that a year of healthy life is taken to be worth. Many health budgets can "
    "afford much less than GDP per person. Good value is also not the same as affordable."
)
HORIZON = (
    f"Counting stops in {LAST_YEAR}. Late doses are paid for in full, but the TB that they would prevent "
    "afterwards is left out. This weighs most against vaccinating infants and children."
)
OLD_DATA = (
    "The shipped models are fitted to TB data from before the COVID-19 disruption, so they can differ from "
    "the latest national figures. “No vaccine” means no new one: today's BCG continues."
)


def reading_notes(results: Results) -> list[str]:
    discount_rate = results.scenario.economics.discount_rate
    discounting = (
        f"Money and DALYs count {exact_percent(discount_rate)} less for each year of waiting (discounting); "
        "cases and deaths do not."
        if discount_rate
        else "Nothing is discounted."
    )
    return [
        f"These results are from {model_runs(results.draws)}, each with its own inputs that fit the TB data. "
        "A range holds the middle 95% of those runs. It takes the vaccine's efficacy, duration, coverage "
        "and price as given, so try other values of those.",
        "A DALY is a year of healthy life. Cases and deaths are those of the middle run (the median). DALYs "
        "and money are averages. The cost per DALY, or incremental cost-effectiveness ratio (ICER), is the "
        "extra cost over the DALYs averted.",
        AFFORDABILITY,
        f"Money is in {PRICE_YEAR} US dollars. {discounting}",
        HORIZON,
        OLD_DATA,
    ]


def borrowed(results: Results) -> list[str]:
    if len(results.countries) == 1:
        return [*MODELS[results.scenario.model].borrowed(results.countries[0]), *results.notes()]
    return ["Choose one country to see which of the model's inputs it borrows from others.", *results.notes()]
