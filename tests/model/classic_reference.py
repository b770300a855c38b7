"""The equations of Knight et al. 2014 for one draw, written plainly and solved by SciPy.

It shares only the input tables with the product. People are held by [stratum, state, HIV status, age].
Stratum 0 is never vaccinated, 1 is vaccinated but unprotected, and the others are protected.
"""

from collections import defaultdict

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit

from tbdash.data.demography import AGE_STARTS, AGE_WIDTHS, demography
from tbdash.data.knight import knight_rows

S, L, INF, NI, R = range(5)
EVENTS = ("cases", "treatments", "deaths", "years_ill", "hiv_cases")
IS_ADULT = AGE_STARTS >= 15


def logistic(year, start):
    low, here, high = expit([-4, np.clip(year + 0.5 - start - 4, -4, 4), 4])
    return (here - low) / (high - low)


def shifted(value, factor):
    return (1 + factor) * value if factor < 0 else value + factor * (1 - value)


def by_hiv(negative, positive):
    return np.array([np.broadcast_to(negative, IS_ADULT.shape), np.broadcast_to(positive, IS_ADULT.shape)])


class Reference:
    def __init__(self, iso3, draw, baseline="status_quo", tolerance=1e-5):
        self.draw, self.baseline, self.tolerance = draw, baseline, tolerance
        self.row, self.population = knight_rows()[iso3], demography(iso3).population

    def equations(self, year, infection_left, disease_left):
        q, progress = self.draw, logistic(year, 2012)
        if self.baseline == "slow_scale_up":
            progress = 0.5 + progress / 2
        cdr, cot, art = (
            (start := float(self.row[f"{name}_2009_pct"]) / 100) + progress * (1 - start) / 2
            for name in ("case_detection", "treatment_success", "art_coverage")
        )
        cdr *= q["detection_scale"]
        hiv = IS_ADULT * float(self.row["hiv_incidence_pct"]) / 100
        if self.baseline == "reduced_hiv":
            hiv = hiv * (1 - logistic(year, 2020) / 2)
        alpha, on_art, dying_on_art = q["hiv_progression_shift"], 1 - 0.65 * art, 1 - 0.75 * art
        p = by_hiv(
            np.where(IS_ADULT, q["fast_share"], q["child_fast_share"]),
            on_art * shifted(q["hiv_fast_share"], alpha),
        )
        f = by_hiv(
            np.where(IS_ADULT, q["infectious_share"], q["child_infectious_share"]), q["hiv_infectious_share"]
        )
        x, n = (
            by_hiv(q["reinfection"], on_art * q["hiv_reinfection"]),
            by_hiv(q["self_cure"], q["hiv_self_cure"]),
        )
        v = by_hiv(q["reactivation"], on_art * shifted(q["hiv_reactivation"], alpha))
        r = by_hiv(q["relapse"], on_art * shifted(q["hiv_relapse"], alpha))
        u_i = by_hiv(shifted(0.6, q["death_shift"]), dying_on_art * shifted(0.9, q["death_shift"]))
        u_ni = by_hiv(shifted(0.21, q["death_shift"]), dying_on_art * shifted(0.3, q["death_shift"]))
        u_ha = 1 / ((1 - art) * q["hiv_survival"] + art * q["art_survival"])
        w, e = q["conversion"], q["noninfectious_detection"]
        p, v, r = (disease_left * each for each in (p, v, r))

        def change(_, flat):
            y = flat[: -len(EVENTS)].reshape(-1, 5, 2, len(AGE_STARTS))
            force = infection_left * 0.1 * q["contacts"] * y[:, INF].sum() / y.sum()
            from_s, from_l = force * p * y[:, S], (v + force * p * x) * y[:, L]
            from_r = (r + force * p * x) * y[:, R]
            cases = from_s + from_l + from_r
            if len(y) > 1:  # falling ill ends protection
                cases[1] += cases[2:].sum(axis=0)
                cases[2:] = 0
            new_i, new_ni = f * cases + w * y[:, NI], (1 - f) * cases
            treated = cdr * (new_i + e * new_ni)
            dy = np.empty_like(y)
            dy[:, S] = -force * y[:, S]
            dy[:, L] = force * (1 - p) * (y[:, S] + x * y[:, R]) - from_l
            dy[:, INF] = (1 - cdr * cot) * new_i - (n + u_i) * y[:, INF]
            dy[:, NI] = (1 - e * cdr * cot) * new_ni - (n + u_ni + w) * y[:, NI]
            dy[:, R] = n * (y[:, INF] + y[:, NI]) + cot * treated - (r + force * x) * y[:, R]
            dy[:, :, 0] -= hiv * y[:, :, 0]
            dy[:, :, 1] += hiv * y[:, :, 0] - u_ha * y[:, :, 1]
            deaths, ill = u_i * y[:, INF] + u_ni * y[:, NI], y[:, INF] + y[:, NI] + cot * treated / 2
            return np.append(dy, [each.sum() for each in (cases, treated, deaths, ill, cases[:, 1])])

        return change

    def through(self, people, year, infection_left=1.0, disease_left=1.0, waning=0.0):
        """One year. `waning` is the rate at which the protected become unprotected."""
        tb = self.equations(year, infection_left, disease_left)

        def change(time, flat):
            rates = tb(time, flat)
            if waning:
                y, dy = (each[: people.size].reshape(people.shape) for each in (flat, rates))
                dy[2:] -= waning * y[2:]
                dy[1] += waning * y[2:].sum(axis=0)
            return rates

        start = np.append(people, np.zeros(len(EVENTS)))
        end = solve_ivp(change, (0, 1), start, rtol=self.tolerance, atol=1e-4, first_step=0.5).y[:, -1]
        return end[: people.size].reshape(people.shape), dict(zip(EVENTS, end[people.size :], strict=True))

    def aged(self, people, year, factors=None):
        leaving = people / AGE_WIDTHS
        people = people - leaving
        people[..., 1:] += leaving[..., :-1]
        people[0, S, 0, 0] = self.population[year - 1900, 0]
        if factors is None:
            factors = self.population[year - 1900] / people.sum(axis=(0, 1, 2))
        return people * factors, factors

    def history(self):
        """The people at the end of 2019, and that year's events."""
        people = np.zeros((1, 5, 2, len(AGE_STARTS)))
        people[0, :, 0] = np.outer([0.678, 0.3, 0.001, 0.001, 0.02], self.population[0])
        for year in range(1900, 2020):
            people, events = self.through(people if year == 1900 else self.aged(people, year)[0], year)
        return people, events

    def futures(self, start, scenario):
        """Each arm's events by year from 2020. Coverage is reached at once, and courses do not add up."""
        vaccine, delivery = scenario.vaccine, scenario.delivery
        assert delivery.scale_up_years == 1
        assert vaccine.protection != "leaky" or not delivery.campaign_every_years or not vaccine.repeat_boosts
        exact = vaccine.waning == "exact"
        # With exact waning the protected are held by the year of their course, in a ring.
        ring = int(vaccine.duration_years) if exact else 1
        left = np.ones((2 + ring, 2, 1))
        left[2:, :, 0] = (
            1 - vaccine.efficacy * np.array([1, vaccine.efficacy_in_hiv])
            if vaccine.protection == "leaky"
            else 0
        )
        risks = (
            1.0 if vaccine.prevents == "disease" else left,
            1.0 if vaccine.prevents == "infection" else left,
        )

        arms = defaultdict(list), defaultdict(list)
        without, people = start, np.concatenate([start, np.zeros((1 + ring, *start.shape[1:]))])
        for year in range(2020, 2051):
            without, factors = self.aged(without, year)
            without, baseline_events = self.through(without, year)
            people, _ = self.aged(people, year, factors)
            newest = 2 + year % ring
            if exact:
                people[1] += people[newest]
                people[newest] = 0
            courses = sum(
                self.vaccinate(people, newest, vaccine, *each) for each in self.offers(delivery, year)
            )
            people, events = self.through(people, year, *risks, 0 if exact else 1 / vaccine.years_protected)
            for arm, found in zip(arms, (baseline_events, events | {"courses": courses}), strict=True):
                for name, value in found.items():
                    arm[name].append(value)
        return [{name: np.array(values) for name, values in arm.items()} for arm in arms]

    def offers(self, delivery, year):
        """The share of each age reached on 1 January, and whether those vaccinated before are included."""

        def coverage(given, column):
            return float(self.row[f"{column}_pct"]) / 100 if given == "country" else given

        elapsed, every = year - delivery.start_year, delivery.campaign_every_years
        if elapsed == 0 or (every and elapsed > 0 and elapsed % every == 0 and year < 2050):
            ages = (delivery.campaign_ages[0] <= AGE_STARTS) & (delivery.campaign_ages[1] >= AGE_STARTS)
            yield ages * coverage(delivery.campaign_coverage, "mass_campaign_coverage"), True
        if elapsed >= 0:
            column = "school_attendance" if delivery.routine_age else "dtp3_coverage"
            yield (delivery.routine_age == AGE_STARTS) * coverage(delivery.routine_coverage, column), False

    @staticmethod
    def vaccinate(people, newest, vaccine, share, again):
        dosed = people * share
        dosed[:, [INF, NI]] = 0
        if not again:
            dosed[1:] = 0
        takes = np.zeros((5, 2, 1))
        takes[{"any": [S, L, R], "uninfected": [S], "infected": [L, R]}[vaccine.works_in]] = 1
        responding = dosed * takes
        if vaccine.protection == "all_or_nothing":
            takes *= vaccine.efficacy * np.array([[1], [vaccine.efficacy_in_hiv]])
        protected = dosed * takes
        unprotected = np.zeros_like(dosed) if vaccine.repeat_boosts else responding - protected
        unprotected[0] = dosed[0] - protected[0]
        people -= protected + unprotected
        people[newest] += protected.sum(axis=0)
        people[1] += unprotected.sum(axis=0)
        return dosed.sum()
