"""A country's costs and weights, each with its source."""

from math import isnan

from tbdash.data.countries import country
from tbdash.data.prices import PRICE_YEAR
from tbdash.engine.results import Results
from tbdash.figures.chart import Provenance
from tbdash.figures.numbers import amount
from tbdash.pages.blocks import Table

BASES = {
    "own": "The country's own",
    "default": "Same everywhere",
    "scenario": "Set in this scenario",
    "borrowed": "Borrowed",
    "imputed": "Estimated",
}


def inputs_table(results: Results, iso3: str, provenance: Provenance) -> Table:
    frame = results.inputs(iso3)
    rows = [
        [
            row["label"],
            f"{amount(row['value'])} {row['unit']}"
            + ("" if isnan(row["lo"]) else f"\n{amount(row['lo'], 2)} to {amount(row['hi'], 2)}"),
            f"{BASES[row['basis']]}\n{row['source']}",
        ]
        for row in frame.to_dict("records")
    ]
    return Table(
        "inputs",
        f"Costs and weights for {country(iso3).name}, with their sources",
        f"Money is in {PRICE_YEAR} US dollars, with 95% ranges. Change any of them under “Costs in detail”.",
        "",
        ["Input", "Value", "Where it comes from"],
        rows,
        {str(name): column.tolist() for name, column in frame.items()},
        provenance,
    )
