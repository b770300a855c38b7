"""Each country's TB programme by year (sections 2.5 and 2.6). Series are by [year from FIRST_YEAR, draw]."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tbdash.arrays import Array
from tbdash.data.demography import FIRST_YEAR
from tbdash.data.shipped import table
from tbdash.data.targets import shipped_targets
from tbdash.data.unit_costs import SECOND_LINE_MONTHS
from tbdash.model.base import Draws
from tbdash.model.compiling import aligned_zeros
from tbdash.model.people import LANE_VALUES
from tbdash.model.resistance.parameters import CHINA, INDIA, scaled_detection
from tbdash.model.resistance.records import CARE, FORMS, INFECTIOUS, NON_INFECTIOUS, STAGES
from tbdash.scenario import LAST_YEAR

ALL_YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 1)
RESISTANCE_BEGINS, TESTING_BEGINS, STATUS_QUO_YEAR = 1970, 2007, 2018
TESTED_IN_2018 = 0.35
SECOND_LINE_SUCCESS = {CHINA: 0.46, INDIA: 0.48}
PRIVATE_SUCCESS_GAP = 0.05
# India's private share of notifications, and its National Strategic Plan.
PRIVATE_NOTIFICATIONS = {2012: 0.0, 2017: 0.2}
PLAN_YEAR, PLANNED_DETECTION, PLANNED_PRIVATE_NOTIFICATIONS = 2025, 0.85, 0.35
RISE_SPEED = 0.6  # a year, so that a curve makes four fifths of its rise in seven years
HIGHEST_DETECTION = 0.99


@dataclass(frozen=True)
class Policy:
    """What a baseline fixes, by [year, 1]."""

    tested: Array  # the share of infectious public patients who are tested for resistance
    private_notifications: Array  # their share of all notifications
    detection_gain: Array  # public case detection, relative to the status quo
    second_line_months: Array
    new_regimen: Array  # the share of second-line person-months on the regimen without injections


def _line(points: dict[int, float]) -> Array:
    return np.interp(ALL_YEARS, list(points), list(points.values()))[:, None]


def _middle(table_name: str, iso3: str, measure: str, year: int) -> float:
    (target,) = (
        each
        for each in shipped_targets(table_name, iso3)
        if (each.measure, each.year, each.age_min, each.age_max) == (measure, year, 0, 99)
    )
    return target.best or (target.lo + target.hi) / 2


@cache
def public_detection(iso3: str) -> float:
    """The anchor of the detection curve: public notifications over incidence, around 2018."""
    table_name, year = ("targets_mdr", 2017) if iso3 == INDIA else ("targets_2019", 2019)
    public = 1 - PRIVATE_NOTIFICATIONS[2017] if iso3 == INDIA else 1
    notified, incidence = (_middle(table_name, iso3, name, year) for name in ("notifications", "incidence"))
    return public * notified / incidence


@cache
def treatment_success(iso3: str) -> float:
    """The anchor of the success curve, which it nears by 2009."""
    (row,) = (row for row in table("knight_countries") if row["iso3"] == iso3)
    return float(row["treatment_success_2009_pct"]) / 100


@cache
def policy(iso3: str, baseline: str) -> Policy:
    tested = {TESTING_BEGINS: 0.0, STATUS_QUO_YEAR: TESTED_IN_2018}
    private = dict(PRIVATE_NOTIFICATIONS) if iso3 == INDIA else {STATUS_QUO_YEAR: 0.0}
    gain = {STATUS_QUO_YEAR: 1.0}
    months = np.full((len(ALL_YEARS), 1), float(SECOND_LINE_MONTHS))
    new_regimen_months = np.zeros_like(months)
    if baseline == "policy" and iso3 == INDIA:
        tested[PLAN_YEAR] = 1
        private |= {STATUS_QUO_YEAR: private[2017], PLAN_YEAR: PLANNED_PRIVATE_NOTIFICATIONS}
        gain[PLAN_YEAR] = PLANNED_DETECTION * (1 - PLANNED_PRIVATE_NOTIFICATIONS) / public_detection(iso3)
    elif baseline == "policy":
        months[ALL_YEARS >= STATUS_QUO_YEAR] = 0
        for row in table("mdr_china_policy"):
            first, share = int(row["year_start"]), float(row["value"]) / 100
            if row["measure"] == "dst_coverage":
                tested[first] = share
                continue
            in_use = (first <= ALL_YEARS) & (int(row["year_end"] or LAST_YEAR) >= ALL_YEARS)
            months[in_use] += share * float(row["duration_months"])
            new_regimen_months[in_use] += share * float(row["duration_months"]) * (row["regimen"] == "r1")
    return Policy(_line(tested), _line(private), _line(gain), months, new_regimen_months / months)


def _rise(early: Array, midpoint: Array) -> Array:
    """A logistic curve from `early` to 1 in 2018, and level from then on."""
    logistic = 1 / (1 + np.exp(RISE_SPEED * (midpoint - np.minimum(ALL_YEARS, STATUS_QUO_YEAR)[:, None])))
    return early + (1 - early) * logistic / logistic[-1]


def public_share(draws: Draws) -> Array:
    """Of all treatment."""
    return 1 - draws.get("private_share", np.zeros_like(draws["transmission"]))


def notified_share(iso3: str, draws: Draws, baseline: str) -> Array:
    """Of treatments. Every public one is notified (equation 3)."""
    return public_share(draws) / (1 - policy(iso3, baseline).private_notifications)


def detection(iso3: str, draws: Draws, scales: Array, baseline: str) -> Array:
    """The case detection ratio of both sectors together, by [year, stage]."""
    curve = public_detection(iso3) * _rise(draws["early_detection"], draws["detection_midpoint"])
    public = scaled_detection((curve * policy(iso3, baseline).detection_gain)[:, None], scales)
    ratios = aligned_zeros((len(ALL_YEARS), STAGES), LANE_VALUES)
    ratios["value"] = np.minimum(public / public_share(draws), HIGHEST_DETECTION)
    return ratios


def care(iso3: str, draws: Draws, baseline: str) -> Array:
    """CARE by [year, form]. Private patients are not tested, and their second-line treatment fails."""
    fixed, public = policy(iso3, baseline), public_share(draws)
    empirical = _line({RESISTANCE_BEGINS: 0, STATUS_QUO_YEAR: 1}) * draws["empirical_recognition"]
    success = treatment_success(iso3) * _rise(draws["early_success"], draws["success_midpoint"])

    records = aligned_zeros((len(ALL_YEARS), FORMS), CARE)
    records["acquired_resistance"][RESISTANCE_BEGINS - FIRST_YEAR :] = draws["acquired_resistance"]
    records["first_line_success"] = (success - PRIVATE_SUCCESS_GAP * (1 - public))[:, None]
    records["second_line_end"] = (12 / fixed.second_line_months)[:, None]
    for form, tested in ((NON_INFECTIOUS, 0 * fixed.tested), (INFECTIOUS, fixed.tested)):
        in_public = public * (tested + empirical * (1 - tested))  # equation 5
        recognised = in_public + (1 - public) * empirical
        public_part = in_public / np.maximum(recognised, 1e-12)
        records["tested"][:, form], records["recognised"][:, form] = public * tested, recognised
        records["second_line_success"][:, form] = SECOND_LINE_SUCCESS[iso3] * public_part
        records["second_line_paid"][:, form] = draws.get("public_second_line", 1) * public_part
    return records
