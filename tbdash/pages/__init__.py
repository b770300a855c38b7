"""The pages, in the order of the navigation. The first is the one that opens."""

from tbdash.pages import explore, fit, models, resistance, studies, world
from tbdash.pages.page import Page

PAGES: tuple[Page, ...] = (
    explore.PAGE,
    world.PAGE,
    resistance.PAGE,
    fit.PAGE,
    studies.PAGE,
    models.PAGE,
)  # fmt: skip
