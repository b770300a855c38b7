"""The World Bank's file of GDP per capita."""

from tbdash.data.importers.table import Table
from tbdash.data.own import input_row
from tbdash.data.prices import PRICE_YEAR, convertible_years
from tbdash.data.targets import Target
from tbdash.errors import InputError, shown

INDICATOR = "NY.GDP.PCAP.CD"


def gdp(table: Table, iso3: str, latest: int) -> list[Target]:
    """The last figure, up to the year `latest`, that can be put into dollars of the price year."""
    rows = table.rows_of(iso3)
    wanted = [row for row in rows if row.text("indicator_code").upper() == INDICATOR]
    if rows and not wanted:
        raise InputError(
            table.name,
            f"it holds the indicator {shown(rows[0].text('indicator_code'))}. "
            f"Download GDP per capita in current US$, which is {INDICATOR}.",
        )
    if any(row.cells != wanted[0].cells for row in wanted):
        raise wanted[-1].error(f"it gives other values than row {wanted[0].line}. Remove one.")
    for row in wanted[:1]:
        for year in reversed(convertible_years()):
            if year <= latest and (value := row.number(str(year))):
                note = f"World Bank, in US$ of {year}. Results convert it to US$ of {PRICE_YEAR}."
                return [input_row("gdp_per_capita", year, round(value, 2), note)]
    return []
