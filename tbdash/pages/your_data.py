"""Fit the model to one's own figures. assets/js/own-page.js draws the steps."""

from collections.abc import Sequence

from dash import html

from tbdash.engine.results import Results
from tbdash.pages.blocks import Block, Notes
from tbdash.pages.page import Page
from tbdash.scenario.links import State


def view(state: State, runs: Sequence[Results]) -> list[Block]:
    return [
        Notes(
            "Which files can I bring?",
            [
                "WHO's TB downloads, as issued: burden estimates, estimates by age and sex, notifications, "
                "treatment outcomes and drug resistance. The first three give the targets.",
                "The World Bank's file of GDP per capita in current US$.",
                "The table above, downloaded as CSV or Excel and filled in with your own figures.",
                "Some of these are enough. With fewer targets the results are less certain, and say so.",
            ],
            folded=True,
        ),
        Notes(
            "Who sees my data?",
            [
                "Your files are read by the computer that runs this dashboard, and are not kept.",
                "A fit changes nothing for anyone else. Someone to whom you send a link made with it sees "
                "it, with its targets, if they use this same dashboard. Elsewhere they need the saved file.",
                "This browser remembers your fits. Save one as a file to keep it for good.",
            ],
            folded=True,
        ),
    ]


PAGE = Page(
    "your-data",
    "Your data",
    "Your data",
    view,
    needs=lambda state: [],
    layout=lambda: html.Div(id="your-data", disable_n_clicks=True),
)
