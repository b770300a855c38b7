"""The pages, in the order of the navigation. The first is the one that opens."""

from tbdash.pages import (
    budget,
    cohort,
    costs,
    delivery,
    explore,
    fit,
    glossary,
    methods,
    models,
    resistance,
    studies,
    value,
    world,
)
from tbdash.pages.page import Page

PAGES: tuple[Page, ...] = (
    explore.PAGE,
    world.PAGE,
    resistance.PAGE,
    value.PAGE,
    budget.PAGE,
    costs.PAGE,
    cohort.PAGE,
    delivery.PAGE,
    fit.PAGE,
    studies.PAGE,
    models.PAGE,
    methods.PAGE,
    glossary.PAGE,
)  # fmt: skip
