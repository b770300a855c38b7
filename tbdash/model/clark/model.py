"""What `global` and `india` share: fitting runs, the history, and the two futures."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence

import numpy as np

from tbdash.arrays import Array
from tbdash.data.demography import FIRST_YEAR
from tbdash.data.targets import Target
from tbdash.model.base import Draws, Model, Parameter
from tbdash.model.blocks import by_draw, in_blocks, joined, stacked
from tbdash.model.clark import block as blocks
from tbdash.model.clark.observation import HIV_MEASURES, check_observable, observed
from tbdash.model.clark.parameters import HIV_PRIORS, stratum_rates
from tbdash.model.clark.records import Report, Setting, State
from tbdash.model.compiling import LANES
from tbdash.model.outcomes import YEARS, Outcomes
from tbdash.model.schedule import rounds, start_year
from tbdash.model.strata import plan
from tbdash.scenario import Scenario

PAST, FUTURE = range(FIRST_YEAR, YEARS[0]), range(YEARS[0], YEARS[-1] + 1)
END_TB_START, END_TB_MILESTONE, END_TB_SHARE_LEFT = 2015, 2025, 0.5


class ClarkModel(Model):
    revision = 1
    cleared_protection: float  # p_C
    fast_clearance: float  # phi_F
    vaccinates_in_pulses: bool

    @abstractmethod
    def setting(self, iso3: str) -> Setting: ...

    @abstractmethod
    def tb_priors(self, iso3: str) -> tuple[Parameter, ...]: ...

    def parameters(self, iso3: str, targets: Sequence[Target]) -> tuple[Parameter, ...]:
        return self.tb_priors(iso3) + (HIV_PRIORS if _includes_hiv(targets) else ())

    def history_begins(self, targets: Sequence[Target]) -> int:
        return 2010 if _includes_hiv(targets) else super().history_begins(targets)

    def _setting_under(self, iso3: str, draws: Draws) -> Setting:
        setting = self.setting(iso3)
        if "treatment_completion" not in draws:
            return setting
        return setting._replace(completion=np.full_like(setting.completion, draws["treatment_completion"][0]))

    def _rates(self, iso3: str, block: Draws, control: Array | float = 1.0) -> Array:
        return stratum_rates(
            block, self.tb_priors(iso3), self.cleared_protection, self.fast_clearance, control
        )

    def observe(self, iso3: str, draws: Draws, targets: Sequence[Target]) -> Array:
        for target in targets:
            check_observable(target)
        setting = self._setting_under(iso3, draws)
        reported = range(min(target.year for target in targets), max(target.year for target in targets) + 1)
        values = []
        for block in in_blocks(draws):
            state = blocks.initial_state(block, setting)
            report = blocks.empty_report(reported, state, census=True)
            blocks.advance(state, self._rates(iso3, block), setting, range(FIRST_YEAR, reported.stop), report)
            with np.errstate(divide="ignore", invalid="ignore"):
                values.append(np.column_stack([observed(target, report, setting) for target in targets]))
        return np.concatenate(values)[: len(draws["transmission"])]

    def history(self, iso3: str, draws: Draws, baseline: str) -> dict[str, Array]:
        setting = self._setting_under(iso3, draws)
        histories = []
        for block in in_blocks(draws):
            state = blocks.initial_state(block, setting)
            report = blocks.empty_report(range(END_TB_START, END_TB_START + 1), state)
            blocks.advance(state, self._rates(iso3, block), setting, PAST, report)
            cases_2015 = _cases(report)
            control = (
                np.ones(LANES)
                if baseline == "status_quo"
                else self._end_tb_control(iso3, block, state, cases_2015)
            )
            histories.append(blocks.stored(state) | {"cases_2015": cases_2015, "control": control})
        return stacked(histories)

    def _end_tb_control(self, iso3: str, block: Draws, state: State, cases_2015: Array) -> Array:
        """The factor on contact and progression that halves 2015's incidence by 2025 (section 6.2)."""
        setting = self._setting_under(iso3, block)
        people = setting.population.sum(axis=1, dtype=float)
        wanted = (
            END_TB_SHARE_LEFT
            * cases_2015
            * people[END_TB_MILESTONE - FIRST_YEAR]
            / people[END_TB_START - FIRST_YEAR]
        )
        log_control, slope, before = np.zeros(LANES), np.full(LANES, 2.0), None
        # Secant steps: log incidence is nearly linear in the log of the factor.
        for _ in range(5):
            trial = blocks.copied(state)
            report = blocks.empty_report(range(END_TB_MILESTONE, END_TB_MILESTONE + 1), trial)
            rates = self._rates(iso3, block, np.exp(log_control))
            blocks.advance(trial, rates, setting, range(FUTURE.start, END_TB_MILESTONE + 1), report)
            excess = np.log(_cases(report) / wanted)
            if before is not None:
                moved = log_control - before[0]
                np.divide(excess - before[1], moved, out=slope, where=np.abs(moved) > 1e-4)
            before = (log_control, excess)
            # A country that meets the milestone anyway is left as it is.
            log_control = np.minimum(0, log_control - excess / np.maximum(slope, 0.5))
        return np.exp(log_control)

    def project(self, iso3: str, draws: Draws, history: Mapping[str, Array], scenario: Scenario) -> Outcomes:
        setting, vaccine = self._setting_under(iso3, draws), scenario.vaccine
        first_year = start_year(scenario.delivery, iso3)
        offered = rounds(scenario.delivery, first_year, self.vaccinates_in_pulses)
        moves = plan(vaccine, offered, first_year, setting.steps)
        before, after = range(FUTURE.start, first_year), range(first_year, FUTURE.stop)

        parts = []
        for index, block in enumerate(in_blocks(draws)):
            past = {name: values[index] for name, values in history.items()}
            rates, state = self._rates(iso3, block, past["control"]), blocks.restored(past)
            baseline = blocks.empty_report(FUTURE, state)
            blocks.advance(state, rates, setting, before, baseline)
            vaccinated = blocks.copied(state, strata=len(moves.disease_risk))
            blocks.advance(state, rates, setting, after, baseline)

            with_vaccine = blocks.empty_report(FUTURE, state, rescaling=baseline.rescaling)
            blocks.advance(vaccinated, rates, setting, after, with_vaccine, moves, vaccine.works_in)
            # Until a vaccine acts, the two futures are one; rounding must not pass for an effect.
            shared = len(before) if vaccine.efficacy > 0 and offered else len(FUTURE)
            with_vaccine.tally.view(np.float32)[:shared] = baseline.tally.view(np.float32)[:shared]
            parts.append(
                by_draw(baseline.tally, with_vaccine.tally)
                | {"courses": with_vaccine.courses["value"].T, "cases_2015": past["cases_2015"]}
            )

        return Outcomes.from_arrays(joined(parts, draws) | {"start_year": np.array(first_year)})


def _includes_hiv(targets: Sequence[Target]) -> bool:
    return any(target.measure in HIV_MEASURES for target in targets)


def _cases(report: Report) -> Array:
    return report.tally["cases"][0].sum(axis=(0, 1))
