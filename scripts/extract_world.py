"""Write tbdash/data/tables/world.csv: ISO 3166 codes and names. Needs `pip install pycountry`."""

import csv
from pathlib import Path

import pycountry

# Spellings of WHO, the World Bank and everyday use that ISO 3166 lacks.
OTHER_SPELLINGS = {
    "BHS": ["Bahamas, The"],
    "BOL": ["Bolivia (Plurinational State of)"],
    "BRN": ["Brunei"],
    "CAF": ["CAR"],
    "CIV": ["Ivory Coast"],
    "COD": ["Democratic Republic of the Congo", "Democratic Republic of Congo", "Congo, Dem. Rep.", "DRC"],
    "COG": ["Congo, Rep.", "Republic of Congo", "Congo-Brazzaville"],
    "CPV": ["Cape Verde"],
    "EGY": ["Egypt, Arab Rep."],
    "FSM": ["Micronesia, Fed. Sts."],
    "GBR": ["UK", "Great Britain"],
    "GMB": ["Gambia, The", "The Gambia"],
    "HKG": ["China, Hong Kong SAR", "Hong Kong SAR, China"],
    "IRN": ["Iran, Islamic Rep."],
    "KNA": ["St. Kitts and Nevis"],
    "KOR": ["Republic of Korea", "Korea, Rep."],
    "LAO": ["Lao PDR"],
    "LCA": ["St. Lucia"],
    "MAC": ["China, Macao SAR", "Macao SAR, China"],
    "MKD": ["Macedonia"],
    "MMR": ["Burma"],
    "NLD": ["Netherlands (Kingdom of the)"],
    "PRK": ["Korea, Dem. People's Rep.", "DPRK", "DPR Korea"],
    "PSE": ["West Bank and Gaza", "occupied Palestinian territory, including east Jerusalem"],
    "RUS": ["Russia"],
    "SWZ": ["Swaziland"],
    "TLS": ["East Timor"],
    "TUR": ["Turkey"],
    "VCT": ["St. Vincent and the Grenadines"],
    "VEN": ["Venezuela, RB"],
    "YEM": ["Yemen, Rep."],
}


def main() -> None:
    path = Path(__file__).parents[1] / "tbdash/data/tables/world.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["iso3", "name", "aliases"])
        for entry in sorted(pycountry.countries, key=lambda entry: entry.alpha_3):
            name = getattr(entry, "common_name", entry.name)
            aliases = {
                entry.name,
                getattr(entry, "official_name", name),
                *OTHER_SPELLINGS.get(entry.alpha_3, []),
            }
            writer.writerow([entry.alpha_3, name, "|".join(sorted(aliases - {name}))])


if __name__ == "__main__":
    main()
