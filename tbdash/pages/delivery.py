"""Routine vaccination only, or a campaign as well? A comparison that follows the sidebar."""

from collections.abc import Sequence

from tbdash.engine.results import Results
from tbdash.exports.documents import DOCUMENTS
from tbdash.figures import scope
from tbdash.figures.comparison import summarise
from tbdash.pages.blocks import Block, Files, Headline, Notes
from tbdash.pages.page import Page
from tbdash.pages.sidebar import CAMPAIGN, COVERAGES
from tbdash.scenario import Scenario
from tbdash.scenario.links import State


def needs(state: State) -> list[Scenario]:
    both = state.scenario.updated({key: state.scenario.get(key) or Scenario().get(key) for key in COVERAGES})
    return [both.updated({"name": "Routine only", CAMPAIGN: 0}), both.updated({"name": "Routine + campaign"})]


def view(state: State, runs: Sequence[Results]) -> list[Block]:
    comparison = summarise(runs)
    described = f"B: {scope.describe(runs[-1])} A is the same without the campaign."
    if not all(state.scenario.get(key) for key in COVERAGES):
        described += " Where your coverage is zero, the usual one stands in."
    return [
        Headline(comparison.headline, comparison.verdict, described),
        comparison.tables[0],
        *comparison.charts,
        Files("Take it with you", list(DOCUMENTS), comparison.provenance),
        Notes("How to read this", comparison.notes),
        Notes("Borrowed inputs and other cautions", runs[-1].notes(), folded=True),
    ]


PAGE = Page("delivery", "Routine or campaign?", "Compare", view, needs=needs)
