"""WHO's downloads, turned into targets as in section 6.1 and Table S6.1 of Clark et al. 2023."""

from collections.abc import Callable
from dataclasses import dataclass

from tbdash.data.countries import country
from tbdash.data.importers.ranges import (
    FIRST_TARGET_YEAR,
    MARGIN_NOTE,
    NOTIFICATION_MARGIN,
    widened,
    with_margin,
)
from tbdash.data.importers.table import Row, Table
from tbdash.data.own import ADULTS, ALL_AGES, CHILDREN, RATE, input_row, people, rate, rounded
from tbdash.data.targets import Target
from tbdash.scenario import LAST_YEAR

HIGH_HIV_PERCENT = 15  # of TB cases (section 5.3)
# Two figures further apart than this ratio have ranges that do not meet.
_RECONCILABLE = (1 - NOTIFICATION_MARGIN) / (1 + NOTIFICATION_MARGIN)
_AGE_GROUPS = {"0_14": CHILDREN, "15plus": ADULTS, "all": ALL_AGES}
_AGE_SUFFIXES = {"014": CHILDREN, "15plus": ADULTS}
_BOUNDS = ("", "_lo", "_hi")


@dataclass(frozen=True)
class Reading:
    """What one file gives for one year."""

    rows: list[Target]
    notes: list[str]


def by_year(table: Table, iso3: str) -> dict[int, list[Row]]:
    years: dict[int, list[Row]] = {}
    for row in table.rows_of(iso3):
        year = row.whole("year")
        if year is None or not 1900 <= year <= LAST_YEAR:
            raise row.error("its year is missing or not possible. Write it in full, such as 2023.")
        if year >= FIRST_TARGET_YEAR:
            years.setdefault(year, []).append(row)
    return years


def _only(rows: list[Row]) -> Row:
    for other in rows[1:]:
        if other.cells != rows[0].cells:
            raise other.error(f"it gives other values for the same thing as row {rows[0].line}. Remove one.")
    return rows[0]


def _estimate(row: Row, columns: list[str], counts: bool = False) -> tuple[float, float, float] | None:
    best, lo, hi = map(row.count if counts else row.number, columns)
    if best is None or lo is None or hi is None:
        return None
    if not lo <= best <= hi:
        raise row.error(f"{columns[0]} is {best:g}, outside its range of {lo:g} to {hi:g}. Correct them.")
    return best, lo, hi


def _kept(found: dict[Target, bool], notes: list[str]) -> Reading:
    rows = [widened(target) for target, usable in found.items() if usable]
    lacking = [target.label for target, usable in found.items() if not usable]
    if lacking:
        notes.append(f"Not used, as the figure or its range is empty or zero: {'; '.join(lacking)}.")
    return Reading(rows, notes)


def _target(
    measure: str, year: int, ages: tuple[int, int], values: tuple[float, ...] | None, note: str
) -> dict[Target, bool]:
    best, lo, hi = values or (0, 0, 0)
    return {Target(measure, year, *ages, best, lo, hi, RATE, note): hi > 0}


def _notified(iso3: str, year: int, ages: tuple[int, int], count: float | None) -> dict[Target, bool]:
    best = rate(count or 0, iso3, year, ages)
    return _target(
        "notifications", year, ages, (best, *with_margin(best)), f"WHO notifications. {MARGIN_NOTE}"
    )


def burden(rows: list[Row], iso3: str, year: int) -> Reading:
    row, notes = _only(rows), []
    stems = {"incidence": "e_inc_100k", "mortality": "e_mort_100k"}
    if country(iso3).high_hiv:
        stems |= {"hiv_tb_incidence": "e_inc_tbhiv_100k", "hiv_tb_mortality": "e_mort_tbhiv_100k"}
    elif share := row.number("e_tbhiv_prct", per_cent=1):
        notes.append(
            f"WHO's figures on TB with HIV ({share:g}% of cases) are not used: HIV is modelled only in the "
            "countries where the published study did so."
            + " That share is high, so consider adding the four HIV targets."
            * (share >= HIGH_HIV_PERCENT)
        )
    found: dict[Target, bool] = {}
    for measure, stem in stems.items():
        values = _estimate(row, [stem + bound for bound in _BOUNDS])
        found |= _target(measure, year, ALL_AGES, values, "WHO burden estimates.")
    if notified := row.number("c_newinc_100k"):
        values = (notified, *with_margin(notified))
        found |= _target("notifications", year, ALL_AGES, values, f"WHO burden estimates. {MARGIN_NOTE}")
    theirs, ours = row.count("e_pop_num"), people(iso3, year, ALL_AGES)
    if theirs and abs(ours / theirs - 1) > 0.05:
        notes.append(
            f"The model's population in {year} is {ours:,.0f} (United Nations, 2024 revision), and this "
            f"file's is {theirs:,.0f}. Rates worked out from counts differ from WHO's by as much."
        )
    return _kept(found, notes)


def age_and_sex(rows: list[Row], iso3: str, year: int) -> Reading:
    wanted = {"measure": "inc", "unit": "num", "sex": "a", "risk_factor": "all"}
    totals = [row for row in rows if all(row.word(name) in (word, "") for name, word in wanted.items())]
    found: dict[Target, bool] = {}
    for group, ages in _AGE_GROUPS.items():
        matching = [row for row in totals if row.word("age_group") == group]
        counts = _estimate(_only(matching), ["best", "lo", "hi"], counts=True) if matching else None
        if counts and counts[1] == counts[2] > 0:
            counts = (counts[0], counts[1] - 0.5, counts[2] + 0.5)
        values = counts and tuple(rate(count, iso3, year, ages) for count in counts)
        found |= _target("incidence", year, ages, values, "WHO estimates by age and sex.")
    return _kept(found, [])


def notifications(rows: list[Row], iso3: str, year: int) -> Reading:
    row, notes = _only(rows), []
    counts: dict[tuple[int, int], float | None] = {}
    for suffix, ages in _AGE_SUFFIXES.items():
        male, female, unknown = (row.count(f"newrel_{sex}{suffix}") for sex in ("m", "f", "sexunk"))
        if male is None or female is None:
            # One sex alone is not the total.
            counts[ages] = unknown if male is None and female is None else None
        else:
            counts[ages] = male + female + (unknown or 0)
    children, adults, total = counts[CHILDREN], counts[ADULTS], row.count("c_newinc")
    if total and adults and abs((share := ((children or 0) + adults) / total) - 1) > 0.1:
        advice = "If the targets conflict, leave out those by age."
        if children is not None and min(share, 1 / share) < _RECONCILABLE:
            counts, advice = {}, "No fit could meet both, so those by age are not used."
        notes.append(f"Notifications by age add up to {share:.0%} of the total. {advice}")
    found: dict[Target, bool] = {}
    for ages, count in (counts | {ALL_AGES: total}).items():
        found |= _notified(iso3, year, ages, count)
    return _kept(found, notes)


def resistance(years: dict[int, list[Row]], latest: int) -> list[Target]:
    for year in sorted((year for year in years if year <= latest), reverse=True):
        percent = _only(years[year]).number("e_rr_pct_new", per_cent=1)
        if percent is not None:
            if percent > 100:
                raise years[year][0].error(f"e_rr_pct_new is {percent:g}, which is over 100%. Correct it.")
            note = "WHO's estimate of rifampicin resistance among new patients."
            return [input_row("resistant_share", year, rounded(percent / 100), note)]
    return []


def outcomes(years: dict[int, list[Row]], latest: int) -> list[Target]:
    """Section 3.2: completions among survivors, with half of those lost counted as not completing."""
    shares = {}
    for year in sorted(year for year in years if year <= latest):
        row = _only(years[year])
        completed, failed, lost = (row.count(f"newrel_{name}") for name in ("succ", "fail", "lost"))
        if completed and (failed is not None or lost is not None):
            shares[year] = completed / (completed + (failed or 0) + 0.5 * (lost or 0))
    if not shares:
        return []
    note = f"WHO treatment outcomes: the mean of the cohorts of {min(shares)} to {max(shares)}."
    return [input_row("treatment_completion", max(shares), rounded(sum(shares.values()) / len(shares)), note)]


# In rising order of precedence, where two files give the same target.
TARGET_READERS: dict[str, Callable[[list[Row], str, int], Reading]] = {
    "burden": burden,
    "age and sex": age_and_sex,
    "notifications": notifications,
}
INPUT_READERS = {"resistance": resistance, "outcomes": outcomes}
