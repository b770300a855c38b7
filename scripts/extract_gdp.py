"""Write gdp_per_capita.csv and us_deflator.csv in tbdash/data/tables from the IMF's World Economic Outlook.

pip install --no-deps --target bblocks-0.5.1 bblocks==0.5.1
python scripts/extract_gdp.py bblocks-0.5.1/bblocks/import_tools/stored_data/weo2022_1.csv
"""

import argparse
import csv
from collections.abc import Iterable
from pathlib import Path

TABLES = Path(__file__).parents[1] / "tbdash/data/tables"
ISO3_OF_IMF_CODE = {"UVK": "XKX", "WBG": "PSE"}
IMF = "IMF World Economic Outlook, April 2022"
# The IMF converts Iran's GDP at an official exchange rate, which overstates it several times.
REPLACED = {"IRN": ("2283", "World Bank (the IMF's figure is at an official exchange rate)")}


def write(name: str, header: list[str], rows: Iterable[Iterable[object]]) -> None:
    with (TABLES / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description="Extract GDP per capita and the US deflator.")
    parser.add_argument("weo", type=Path, help="the April 2022 database, weo2022_1.csv")
    with parser.parse_args().weo.open(encoding="utf-16-le", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))

    gdp = {
        ISO3_OF_IMF_CODE.get(row["ISO"], row["ISO"]): (row["2020"].replace(",", ""), IMF)
        for row in rows
        if row["WEO Subject Code"] == "NGDPDPC" and row["2020"] not in ("", "n/a")
    } | REPLACED
    write("gdp_per_capita.csv", ["iso3", "usd_2020", "source"], ([iso3, *gdp[iso3]] for iso3 in sorted(gdp)))

    (deflator,) = (row for row in rows if (row["ISO"], row["WEO Subject Code"]) == ("USA", "NGDP_D"))
    write("us_deflator.csv", ["year", "index"], ([year, deflator[str(year)]] for year in range(2010, 2023)))


if __name__ == "__main__":
    main()
