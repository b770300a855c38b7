"""The model of Weerasuriya et al. 2021, written plainly for SciPy. Only the demography is the kernel's.

People are held by [state, vaccine stratum, age], for one parameter set. Unlike the kernel, it keeps
treatment history on treatment too, as the paper does.
"""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy.integrate import solve_ivp

from tbdash.data.demography import demography
from tests.model.clark_reference import AGE, GROUP, NEVER, UNPROTECTED, Programme

CLASS = np.digitize(AGE, [15, 65])
STRAINS, HISTORIES, FORMS = ("ds", "rr"), ("new", "before"), ("I", "N")
WELL = ["S", *product("L", STRAINS), *product("R", STRAINS, HISTORIES)]
ACTIVE = list(product(["active"], STRAINS, HISTORIES, FORMS))
TREATED = list(product(["first_line", "misdiagnosed", "curing", "failing"], HISTORIES, FORMS))
INDEX = {state: index for index, state in enumerate([*WELL, *ACTIVE, *TREATED])}
COUNTED = (
    *("ds_cases", "rr_cases", "ds_deaths", "rr_deaths", "first_line", "second_line", "acquired"),
    *("first_infection", "reinfection", "reactivation", "years_ill", "infectious_years", "second_line_years"),
    *("ds_new_starts", "rr_new_starts", "ds_before_starts", "rr_before_starts", "confirmed"),
)
CHINA_TESTED = {2019: 0.45, 2020: 0.5, 2021: 0.6, 2026: 0.7, 2031: 0.8, 2036: 0.9}
CHINA_SHORT_COURSE = {2026: 0.4, 2021: 0.3, 2019: 0.1, 0: 0}


def line(year, points):
    return np.interp(year, list(points), list(points.values()))


def rise(year, early, midpoint):
    now, in_2018 = (1 / (1 + np.exp(-0.6 * (each - midpoint))) for each in (min(year, 2018), 2018))
    return early + (1 - early) * now / in_2018


def by_age(child, adult, middle, elderly):
    return np.select([AGE < 15, AGE < 55, AGE < 65], [child, adult, middle], elderly)


class Reference:
    def __init__(self, iso3, values, baseline="status_quo", tolerance=1e-7):
        self.india, self.policy = iso3 == "IND", baseline == "policy"
        self.p, self.tolerance, self.people = values, tolerance, demography(iso3)
        self.private = values.get("private_share", 0)
        self.anchor = 0.8 * 133.5 / 210.5 if self.india else 50.8 / 58.1
        in_2015, meetings = self.people.population[2015 - 1900], np.zeros((3, 3))
        for age, group in product(range(82), range(16)):
            meetings[CLASS[age], CLASS[5 * group]] += in_2015[age] * self.people.contacts[GROUP[age], group]
        self.contacts = (meetings + meetings.T) / 2 / np.bincount(CLASS, in_2015)[:, None]

    def history(self):
        """The state at the end of 2019, and each year's counts."""
        ill, x = self.p["initial_prevalence"], np.zeros((len(INDEX), 1, 82))
        shares = {"S": 1 - 36 * ill, ("L", "ds"): 30 * ill, ("R", "ds", "new"): 5 * ill}
        for state, share in (shares | {("active", "ds", "new", form): ill / 2 for form in FORMS}).items():
            x[INDEX[state]] = share * self.people.population[0]
        counts = {}
        for year in range(1900, 2020):
            if year > 1900:
                x, _ = self.birthday(x, year)
            x, counts[year] = self.one_year(x, year)
        return x, counts

    def futures(self, start, scenario):
        """Counts by year from 2020 to 2050, without and with the vaccine."""
        programme = Vaccination(scenario)
        x, v = start, np.pad(start, [(0, 0), (0, len(programme.levels) - 1), (0, 0)])
        baseline, vaccine = [], []
        for year in range(2020, 2051):
            x, factors = self.birthday(x, year)
            x, counts = self.one_year(x, year)
            baseline.append(counts)
            v, _ = self.birthday(v, year, factors)
            courses = programme.first_of_january(v, year)
            v, counts = self.one_year(v, year, programme)
            vaccine.append(counts | {"courses": courses})
        return [
            {name: np.array([year[name] for year in arm]) for name in arm[0]} for arm in (baseline, vaccine)
        ]

    def birthday(self, x, year, factors=None):
        wanted, older = self.people.population[year - 1900], np.roll(x, 1, axis=2)
        older[..., 0] = 0
        older[INDEX["S"], NEVER, 0] = wanted[0]
        older[..., 80:] = x[..., 79:81] * [1, 0.1] + 0.9 * x[..., 80:]
        factors = wanted / older.sum(axis=(0, 1)) if factors is None else factors
        return older * factors, factors

    def natural_history(self):
        """By age: p, v, f, n, r, the scale on mortality, and the scale on case detection."""
        p, n, death = self.p, self.p["self_cure"], self.p["death_scale"]

        def placed(name, low, high):
            return low + p[name] * (high - low)

        def detection_scale(name, death, n, limit=0.99):
            highest = (1 - self.private) * (1 - 0.6 * death - n)
            room = self.anchor if highest < self.anchor else 1 - self.anchor
            return placed(name, -0.99, max(-0.99, min(limit, (highest - self.anchor) / room)))

        scale = detection_scale("detection", death, n)
        adult = [
            p["fast_progression"],
            p["reactivation"],
            p["infectious_share"],
            n,
            p["relapse"],
            death,
            scale,
        ]
        if self.india:
            detected = self.scaled(self.anchor, scale) / (1 - self.private)
            child_death, child_scale, elderly = (
                placed("child_death", death, (1 - detected - n) / 0.6),
                scale,
                adult,
            )
        else:
            child_death = placed("child_death", death, 1.2)
            child_scale = detection_scale("child_detection", child_death, n)
            old_n, old_death = placed("elderly_self_cure", 0.1, n), placed("elderly_death", death, 1.2)
            elderly = [
                placed("elderly_fast_progression", adult[0], 0.36),
                placed("elderly_reactivation", adult[1], 0.04),
                placed("elderly_infectious_share", 0.19, adult[2]),
                *(old_n, p["elderly_relapse"], old_death),
                detection_scale("elderly_detection", old_death, old_n, scale),
            ]
        child = [p[f"child_{name}"] for name in ("fast_progression", "reactivation", "infectious_share")]
        child += [n, p["child_relapse"], child_death, child_scale]
        middle = np.where([0, 0, 0, 1, 1, 0, 1], np.add(adult, elderly) / 2, adult)
        return [by_age(*stages) for stages in zip(child, adult, middle, elderly, strict=True)]

    @staticmethod
    def scaled(ratio, scale):
        return np.where(scale >= 0, ratio + (1 - ratio) * scale, ratio + ratio * scale)

    def care(self, year, detection_scale):
        """The case detection ratio, the share tested, and the years on second-line drugs."""
        public_ratio = self.anchor * rise(year, self.p["early_detection"], self.p["detection_midpoint"])
        tested, months = {2007: 0, 2018: 0.35}, 24
        if self.policy and self.india and year > 2018:
            public_ratio = line(year, {2018: self.anchor, 2025: 0.85 * 0.65})
            tested[2025] = 1
        elif self.policy and not self.india:
            tested |= CHINA_TESTED
            months -= 15 * next(share for first, share in CHINA_SHORT_COURSE.items() if year >= first)
        ratio = np.minimum(self.scaled(public_ratio, detection_scale) / (1 - self.private), 0.99)
        return ratio, line(year, tested), months / 12

    def flows(self, year, infection_left, disease_left):
        """Each as (source, target, rate, the strain whose force multiplies it, what it counts towards)."""
        fast, v, f, n, r, death_scale, detection_scale = self.natural_history()
        fast, v, r, x = disease_left * fast, disease_left * v, disease_left * r, self.p["reinfection"]
        ratio, tested, second_line_years = self.care(year, detection_scale)
        flows = []

        def flow(source, target, rate, *counts, force=None):
            flows.append((source, target, rate * (infection_left if force else 1), force, counts))

        def fall_ill(source, strain, history, rate, origin, force=None):
            for form, share in (("I", f), ("N", 1 - f)):
                target = ("active", strain, history, form)
                flow(source, target, rate * share, f"{strain}_cases", origin, force=force)

        for strain, other in (STRAINS, STRAINS[::-1]):
            flow("S", ("L", strain), 1 - fast, force=strain)
            flow(("L", other), ("L", strain), x * (1 - fast), force=strain)
            fall_ill("S", strain, "new", fast, "first_infection", strain)
            fall_ill(("L", strain), strain, "new", v, "reactivation")
            for history in HISTORIES:
                fall_ill(("R", strain, history), strain, history, r, "reactivation")
            for earlier in STRAINS:
                fall_ill(("L", earlier), strain, "new", x * fast, "reinfection", strain)
                for history in HISTORIES:
                    fall_ill(("R", earlier, history), strain, history, x * fast, "reinfection", strain)

        kappa = ratio * (0.6 * death_scale + n) / (1 - ratio)
        slowed = 1 / np.maximum(1, kappa + 0.6 * death_scale + n)
        empirical = line(year, {1970: 0, 2018: self.p["empirical_recognition"]})
        xi, public = self.p["acquired_resistance"] * (year >= 1970), 1 - self.private
        success = (0.83 if self.india else 0.93) * rise(
            year, self.p["early_success"], self.p["success_midpoint"]
        )
        success -= 0.05 * self.private
        for history, form in product(HISTORIES, FORMS):
            start, mu, cure, dst = slowed * kappa, slowed * 0.6 * death_scale, slowed * n, tested
            if form == "N":
                start, mu, cure, dst = self.p["non_infectious_detection"] * start, 0.21 * death_scale, n, 0
            found_in_public = public * (dst + empirical * (1 - dst))
            found = found_in_public + self.private * empirical
            will_cure = (0.48 if self.india else 0.46) * found_in_public
            first_line, misdiagnosed, curing, failing = (
                (name, history, form) for name in ("first_line", "misdiagnosed", "curing", "failing")
            )
            for strain in STRAINS:
                active = ("active", strain, history, form)
                flow(active, None, mu, f"{strain}_deaths")
                flow(active, ("R", strain, history), cure)
                if form == "N":
                    flow(active, ("active", strain, history, "I"), self.p["conversion"])
            flow(("active", "ds", history, form), first_line, start, "first_line", f"ds_{history}_starts")
            flow(first_line, ("R", "ds", "before"), 2 * (1 - xi) * success)
            flow(first_line, ("active", "ds", "before", form), 2 * (1 - xi) * (1 - success))
            flow(first_line, None, 0.035 * death_scale, "ds_deaths")

            ill_again = ("active", "rr", "before", form)
            for source, rate, if_missed, after, counts in (
                (("active", "rr", history, form), start, misdiagnosed, history, [f"rr_{history}_starts"]),
                (first_line, 2 * xi, ill_again, "before", ["acquired"]),
                (misdiagnosed, 2, ill_again, "before", []),
            ):
                flow(
                    source, if_missed, rate * (1 - found), *counts, *["first_line"] * (if_missed != ill_again)
                )
                flow(source, ("curing", after, form), rate * will_cure, *counts, "second_line")
                flow(source, ("failing", after, form), rate * (found - will_cure), *counts, "second_line")
                flow(source, source, rate * public * dst, "confirmed")
            flow(curing, ("R", "rr", "before"), 1 / second_line_years)
            flow(failing, ill_again, 1 / second_line_years)
            flow(curing, None, 0.035 * death_scale, "rr_deaths")
            flow(failing, None, mu, "rr_deaths")
            flow(misdiagnosed, None, mu, "rr_deaths")

        for state in (*ACTIVE, *TREATED):
            flow(state, state, 1, "years_ill")
            if state[0] in ("curing", "failing"):
                flow(state, state, 1, "second_line_years")
            if state in ACTIVE and state[-1] == "I":
                flow(state, state, 1, "infectious_years")
        return flows

    def one_year(self, x, year, programme=None):
        risks = programme.risks_left(1) if programme else (1, 1)
        flows = self.flows(year, *(np.reshape(each, (-1, 1)) for each in risks))
        sources = [INDEX[source] for source, *_ in flows]
        rates = np.array([np.broadcast_to(rate, x.shape[1:]) for _, _, rate, *_ in flows])
        force_used = [(None, *STRAINS).index(force) for *_, force, _ in flows]
        effects = np.zeros((len(INDEX) + len(COUNTED), len(flows)))
        for column, (source, target, _, _, counts) in enumerate(flows):
            effects[INDEX[source], column] -= 1
            if target is not None:
                effects[INDEX[target], column] += 1
            effects[[len(INDEX) + COUNTED.index(name) for name in counts], column] = 1

        spreading = defaultdict(list)
        for state in (*ACTIVE, *TREATED):
            if state[-1] == "I" and state[0] in ("active", "misdiagnosed", "failing"):
                spreading["ds" if "ds" in state else "rr"].append(INDEX[state])
        now = np.bincount(CLASS, self.people.population[year - 1900])
        q = 4 * self.p["transmission"] * np.array([1, self.p["fitness"]])

        def slope(_, y):
            people, forces = y[: x.size].reshape(x.shape), np.ones((3, 82))
            for index, strain in enumerate(STRAINS):
                prevalence = np.bincount(CLASS, people[spreading[strain]].sum(axis=(0, 1))) / now
                forces[1 + index] = q[index] * 0.1 * (self.contacts @ prevalence)[CLASS]
            moving = people[sources] * rates * forces[force_used, None]
            changes = np.tensordot(effects, moving, 1)
            if programme:
                programme.wane(people, changes[: len(INDEX)], year)
            return np.concatenate([changes[: len(INDEX)].ravel(), changes[len(INDEX) :].sum(axis=(1, 2))])

        start = np.concatenate([x.ravel(), np.zeros(len(COUNTED))])
        end = solve_ivp(slope, (0, 1), start, rtol=self.tolerance, atol=self.tolerance * 100).y[:, -1]
        return end[: x.size].reshape(x.shape), dict(zip(COUNTED, end[x.size :], strict=True))


class Vaccination(Programme):
    """The other reference's schedule and strata, given on 1 January to this model's states."""

    def __init__(self, scenario):
        super().__init__(scenario, pulsed=True)
        self.responders = {"any": WELL, "uninfected": WELL[:1], "infected": WELL[1:]}[self.vaccine.works_in]

    def wane(self, x, dx, year):
        self.through_the_year(x, dx, year)

    def dose(self, x, change, share, strata, year):
        courses = 0
        for stratum, state in product(strata, WELL):
            people, failed = share * x[INDEX[state], stratum], max(stratum, UNPROTECTED)
            outcomes = [(failed, 1)]
            if state in self.responders and self.leaky:
                outcomes = [(self.stratum(min(self.levels[stratum] + 1, self.top), year), 1)]
            elif state in self.responders:
                otherwise, takes = (
                    failed if self.vaccine.repeat_boosts else UNPROTECTED,
                    self.vaccine.efficacy,
                )
                outcomes = [(self.stratum(1, year), takes), (otherwise, 1 - takes)]
            for target, part in [(stratum, -1), *outcomes]:
                change[INDEX[state], target] += part * people
            courses += people.sum()
        return courses
