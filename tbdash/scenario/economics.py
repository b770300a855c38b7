"""Prices, and the choices that turn outcomes into value."""

from tbdash.scenario.inputs import Section, key


class Economics(Section):
    price_per_dose: float = key(
        4.6,
        "Price per dose",
        "What the buyer pays for one dose.",
        "number",
        high=1000,
        unit="US$",
        source="Portnoy et al. 2023",
    )
    doses: int = key(1, "Doses per course", "The doses that one person needs.", "whole", low=1, high=5)
    discount_rate: float = key(
        0.03,
        "Discount rate",
        "How much less a cost or a benefit counts for each year of waiting.",
        "share",
        high=0.2,
    )
    post_tb: bool = key(
        False,
        "Count life after TB",
        "Count disability after cure, and the income lost while households recover.",
        "flag",
    )
