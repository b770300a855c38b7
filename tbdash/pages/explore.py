"""What would this vaccine do here, and is it worth its price?"""

from collections.abc import Sequence
from dataclasses import replace

from tbdash.data.prices import PRICE_YEAR
from tbdash.engine.measures import MEASURES
from tbdash.engine.results import TOTAL, Results
from tbdash.exports import FILES
from tbdash.figures import charts, findings, scope
from tbdash.figures.findings import Quoted, quoted, quoted_icer
from tbdash.figures.numbers import dollars, exact_percent, model_runs
from tbdash.model.registry import MODELS
from tbdash.pages.blocks import Block, Card, Cards, Files, Headline, Notes, Table
from tbdash.pages.page import Page
from tbdash.scenario.links import State

TOTALS = ("cases_averted", "deaths_averted", "dalys_averted", "incremental_cost")
ICER_LABEL = "Cost per DALY"


def view(state: State, runs: Sequence[Results]) -> list[Block]:
    (results,) = runs
    return [
        Headline(findings.impact(results), findings.value_for_money(results), scope.describe(results)),
        Cards(
            [*(_health_card(results, name) for name in TOTALS[:3]), _cost_card(results), _icer_card(results)]
        ),
        *charts(results).values(),
        *([_places_table(results)] if len(results.places) > 1 else []),
        Files("Take it with you", list(FILES), scope.provenance(results)),
        Notes("How to read this", _reading_notes(results)),
        Notes("Borrowed inputs and other cautions", _borrowed(results), folded=True),
    ]


def _range(figure: Quoted) -> str:
    return f"Range {figure.range}" if figure.range else ""


def _health_card(results: Results, name: str) -> Card:
    figure, measure = quoted(results, name), MEASURES[name]
    explanation = measure.help.partition(" Discounted")[0]
    return Card(measure.label, figure.value, _range(figure), explanation)


def _cost_card(results: Results) -> Card:
    saves = quoted(results, "incremental_cost").number < 0
    figure = quoted(results, "incremental_cost", negated=saves)
    explanation = f"To {findings.payer(results)}: " + (
        "savings on TB, less the cost of vaccination." if saves else "vaccination, less savings on TB."
    )
    return Card("Money saved" if saves else "Extra cost", figure.value, _range(figure), explanation)


def _icer_card(results: Results) -> Card:
    verdict = results.verdict()
    figure = quoted_icer(verdict)
    if verdict.icer.kind == "nobody_vaccinated":
        return Card(ICER_LABEL, "None", "", verdict.icer.note)
    # Where a range of ratios would mix gains with losses, the net benefit has one that means something.
    detail = _range(figure)
    if not detail and (net_benefit := quoted(results, "net_monetary_benefit").range):
        detail = f"Health value less cost: {net_benefit}"
    explanation = verdict.icer.note
    if verdict.icer.kind == "cost_saving":
        explanation = "More health for less money, so there is no ratio (ICER)."
    if verdict.icer.kind == "ratio":
        side = "Below" if verdict.cost_effective else "Above"
        explanation = f"The ICER, or cost of a healthy year. {side} the threshold."
    card = Card(ICER_LABEL, figure.value, detail, explanation, "good" if verdict.cost_effective else "bad")
    return replace(card, tone="plain") if findings.is_close_call(verdict) else card


def _places_table(results: Results) -> Table:
    rows = []
    for code in results.codes:
        verdict = results.verdict(code)
        figures = [*(quoted(results, name, code) for name in TOTALS), quoted_icer(verdict)]
        rows.append(
            [
                "Together" if code == TOTAL else results.name(code),
                *(f"{figure.value}\n{figure.range}" for figure in figures),
                f"{'Too close to call' if findings.is_close_call(verdict) else verdict.label}\n"
                f"Threshold {dollars(verdict.threshold)}",
            ]
        )
    measures = (*TOTALS, f"icer_{results.scenario.economics.perspective}", "threshold")
    estimates = [
        {"where": code, "name": results.name(code), "measure": name, "unit": MEASURES[name].unit}
        | vars(results.estimate(name, code))
        for code in results.codes
        for name in measures
    ]
    return Table(
        name="places",
        title="Each place on its own",
        subtitle="With 95% ranges. “Together” counts each country once. A negative cost is a saving.",
        source=scope.source(results),
        columns=["Place", *(MEASURES[name].label for name in TOTALS), ICER_LABEL, "Verdict"],
        rows=rows,
        table={column: [row[column] for row in estimates] for column in estimates[0]},
        provenance=scope.provenance(results),
    )


def _reading_notes(results: Results) -> list[str]:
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
        "Cases and deaths are those of the middle run (the median). DALYs and money are averages. The cost "
        "per DALY, or incremental cost-effectiveness ratio (ICER), is the extra cost over the DALYs averted.",
        "The threshold is the most that a year of healthy life is taken to be worth. Many health budgets can "
        "afford much less than GDP per person; set your own under “Price and value”. Good value is also not "
        "the same as affordable.",
        f"Money is in {PRICE_YEAR} US dollars. {discounting}",
        "The model is fitted to TB data from before the COVID-19 disruption, so it can differ from the "
        "latest national figures. “No vaccine” means no new one: today's BCG continues.",
    ]


def _borrowed(results: Results) -> list[str]:
    model = MODELS[results.scenario.model]
    if len(results.countries) == 1:
        return [*model.borrowed(results.countries[0]), *results.notes()]
    return ["Choose one country to see which of the model's inputs it borrows from others.", *results.notes()]


PAGE = Page("explore", "Explore", "Explore", view)
