"""One step for people with one form of disease: cure, death, treatment and resistance (sections 2.1-2.5).

Those whose treatment fails can start it again within a step. That loop is summed as a geometric series.
"""

from typing import Any

import numpy as np

from tbdash.model.compiling import FLOOR, LANES, ONE, ZERO, compiled, lanes_record, stay
from tbdash.model.resistance.records import ILL, INFECTIOUS

# Yearly, before the fitted scale (Table S2).
INFECTIOUS_DEATH, NON_INFECTIOUS_DEATH, TREATED_DEATH = np.float32(0.6), np.float32(0.21), np.float32(0.035)
FIRST_LINE_END = np.float32(1 / 0.5)  # tau^M

# What holds for a year, for one stage of life and one form.
ILLNESS = lanes_record(
    *(
        f"{state}_{who}"
        for state in ("active", "first_line", "misdiagnosed", "curing", "failing")
        for who in ("start", "entry")
    ),
    "share_of_onsets",  # of those not taken by an earlier form
    *("conversion", "self_cure", "death", "treated_death", "treatment_start"),
    *("cure", "failure", "acquisition", "ds_loop"),
    *("recognised", "second_line_success", "second_line_end", "rr_loop"),
)
# Person-years in each state, over the ages of a contact group.
YEARS_ILL = lanes_record(*ILL)


@compiled
def set_illness(illness: Any, rates: Any, detection: Any, care: Any, form: int, step: float) -> None:
    for d in range(LANES):
        scale, self_cure, detected = rates.death_scale[d], rates.self_cure[d], detection.value[d]
        # Equation 4. Exits from infectious disease that add up to more than one a year are slowed alike.
        untreated_exits = scale * INFECTIOUS_DEATH + self_cure
        exits = min(ONE, untreated_exits / (ONE - detected))
        if form == INFECTIOUS:
            slowed = exits * (ONE - detected) / untreated_exits
            start, death, self_cure = detected * exits, slowed * scale * INFECTIOUS_DEATH, slowed * self_cure
            share, conversion = ONE, ZERO
        else:
            start, death = rates.non_infectious_detection[d] * detected * exits, scale * NON_INFECTIOUS_DEATH
            share, conversion = ONE - rates.infectious_share[d], rates.conversion[d]
        treated_death, acquisition = scale * TREATED_DEATH, FIRST_LINE_END * care.acquired_resistance[d]
        cure = (FIRST_LINE_END - acquisition) * care.first_line_success[d]
        failure = FIRST_LINE_END - acquisition - cure
        recognised, success, end = care.recognised[d], care.second_line_success[d], care.second_line_end[d]

        active_start, active_entry = stay(conversion + self_cure + death + start, step)
        first_line_start, first_line_entry = stay(FIRST_LINE_END + treated_death, step)
        misdiagnosed_start, misdiagnosed_entry = stay(FIRST_LINE_END + death, step)
        failing_start, failing_entry = stay(end + death, step)
        # Of resistant patients who start treatment, those who come to the end of first-line drugs.
        reassessed = (ONE - recognised) * misdiagnosed_entry * FIRST_LINE_END
        failed = recognised * (ONE + reassessed) * (ONE - success) * failing_entry * end
        returning = (ONE - recognised) * reassessed + failed

        illness.share_of_onsets[d], illness.conversion[d] = share, conversion
        illness.self_cure[d], illness.death[d], illness.treated_death[d] = self_cure, death, treated_death
        illness.treatment_start[d], illness.acquisition[d] = start, acquisition
        illness.cure[d], illness.failure[d], illness.recognised[d] = cure, failure, recognised
        illness.second_line_success[d], illness.second_line_end[d] = success, end
        illness.active_start[d], illness.active_entry[d] = active_start, active_entry
        illness.first_line_start[d], illness.first_line_entry[d] = first_line_start, first_line_entry
        illness.misdiagnosed_start[d], illness.misdiagnosed_entry[d] = misdiagnosed_start, misdiagnosed_entry
        illness.failing_start[d], illness.failing_entry[d] = failing_start, failing_entry
        illness.curing_start[d], illness.curing_entry[d] = stay(end + treated_death, step)
        illness.ds_loop[d] = ONE / (ONE - active_entry * start * first_line_entry * failure)
        illness.rr_loop[d] = ONE / (ONE - active_entry * start * returning)


@compiled
def step_susceptible(cell: Any, form: int, illness: Any, moving: Any, years: Any) -> None:
    """Takes this form's share of the onsets in `moving`, and leaves there those who become infectious."""
    for d in range(LANES):
        new, before, first_line = (
            cell.ds_new[form, d],
            cell.ds_treated_before[form, d],
            cell.first_line[form, d],
        )
        start, conversion, self_cure = illness.treatment_start[d], illness.conversion[d], illness.self_cure[d]
        new_onsets = illness.share_of_onsets[d] * moving.ds_new[d]
        repeat_onsets = illness.share_of_onsets[d] * moving.ds_treated_before[d]

        new_years = illness.active_start[d] * new + illness.active_entry[d] * new_onsets
        first_line_years = (
            illness.first_line_start[d] * first_line + illness.first_line_entry[d] * start * new_years
        )
        before_years = illness.ds_loop[d] * (
            illness.active_start[d] * before
            + illness.active_entry[d] * (repeat_onsets + illness.failure[d] * first_line_years)
        )
        first_line_years += illness.first_line_entry[d] * start * before_years
        failures, treatments = illness.failure[d] * first_line_years, start * (new_years + before_years)

        exits = conversion + self_cure + illness.death[d] + start
        cell.ds_new[form, d] = max(FLOOR, new + new_onsets - exits * new_years)
        cell.ds_treated_before[form, d] = max(FLOOR, before + repeat_onsets + failures - exits * before_years)
        cell.first_line[form, d] = max(
            FLOOR, first_line + treatments - (FIRST_LINE_END + illness.treated_death[d]) * first_line_years
        )
        moving.ds_new[d] += conversion * new_years - new_onsets
        moving.ds_treated_before[d] += conversion * before_years - repeat_onsets
        moving.ds_resolved[d] += self_cure * new_years
        moving.ds_resolved_treated[d] += self_cure * before_years + illness.cure[d] * first_line_years
        moving.acquired[d] = illness.acquisition[d] * first_line_years
        years.ds_new[d] += new_years
        years.ds_treated_before[d] += before_years
        years.first_line[d] += first_line_years


@compiled
def step_resistant(cell: Any, form: int, illness: Any, moving: Any, years: Any) -> None:
    """Resistance can be recognised at the start of treatment, and again when first-line drugs have failed."""
    for d in range(LANES):
        new, before = cell.rr_new[form, d], cell.rr_treated_before[form, d]
        misdiagnosed, curing, failing = (
            cell.misdiagnosed[form, d],
            cell.curing[form, d],
            cell.failing[form, d],
        )
        start, conversion, self_cure = illness.treatment_start[d], illness.conversion[d], illness.self_cure[d]
        death, end, success = illness.death[d], illness.second_line_end[d], illness.second_line_success[d]
        recognised, missed = illness.recognised[d], ONE - illness.recognised[d]
        new_onsets = illness.share_of_onsets[d] * moving.rr_new[d]
        repeat_onsets = illness.share_of_onsets[d] * moving.rr_treated_before[d]

        # First without the previously treated who start again during the step, then with them.
        new_years = illness.active_start[d] * new + illness.active_entry[d] * new_onsets
        misdiagnosed_years = (
            illness.misdiagnosed_start[d] * misdiagnosed
            + illness.misdiagnosed_entry[d] * missed * start * new_years
        )
        reassessed = moving.acquired[d] + FIRST_LINE_END * misdiagnosed_years
        second_line = recognised * (start * new_years + reassessed)
        failing_years = (
            illness.failing_start[d] * failing + illness.failing_entry[d] * (ONE - success) * second_line
        )
        before_years = illness.rr_loop[d] * (
            illness.active_start[d] * before
            + illness.active_entry[d] * (repeat_onsets + missed * reassessed + end * failing_years)
        )

        treatments = start * (new_years + before_years)
        misdiagnosed_years += illness.misdiagnosed_entry[d] * missed * start * before_years
        reassessed = moving.acquired[d] + FIRST_LINE_END * misdiagnosed_years
        second_line = recognised * (treatments + reassessed)
        will_cure, will_fail = success * second_line, (ONE - success) * second_line
        failing_years = illness.failing_start[d] * failing + illness.failing_entry[d] * will_fail
        curing_years = illness.curing_start[d] * curing + illness.curing_entry[d] * will_cure
        failures = missed * reassessed + end * failing_years

        exits = conversion + self_cure + death + start
        cell.rr_new[form, d] = max(FLOOR, new + new_onsets - exits * new_years)
        cell.rr_treated_before[form, d] = max(FLOOR, before + repeat_onsets + failures - exits * before_years)
        cell.misdiagnosed[form, d] = max(
            FLOOR, misdiagnosed + missed * treatments - (FIRST_LINE_END + death) * misdiagnosed_years
        )
        cell.curing[form, d] = max(
            FLOOR, curing + will_cure - (end + illness.treated_death[d]) * curing_years
        )
        cell.failing[form, d] = max(FLOOR, failing + will_fail - (end + death) * failing_years)
        moving.rr_new[d] += conversion * new_years - new_onsets
        moving.rr_treated_before[d] += conversion * before_years - repeat_onsets
        moving.rr_resolved[d] += self_cure * new_years
        moving.rr_resolved_treated[d] += self_cure * before_years + end * curing_years
        years.rr_new[d] += new_years
        years.rr_treated_before[d] += before_years
        years.misdiagnosed[d] += misdiagnosed_years
        years.curing[d] += curing_years
        years.failing[d] += failing_years


@compiled
def add_to_tally(tally: Any, years: Any, illness: Any, care: Any, form: int) -> None:
    infectious = np.float32(form == INFECTIOUS)
    for d in range(LANES):
        start, death, treated_death = illness.treatment_start[d], illness.death[d], illness.treated_death[d]
        ds_years = years.ds_new[d] + years.ds_treated_before[d]
        rr_years = years.rr_new[d] + years.rr_treated_before[d]
        first_line_years = years.first_line[d] + years.misdiagnosed[d]
        second_line_years = years.curing[d] + years.failing[d]
        acquired = illness.acquisition[d] * years.first_line[d]
        rr_assessed = start * rr_years + acquired + FIRST_LINE_END * years.misdiagnosed[d]

        tally.acquired[d] += acquired
        tally.ds_deaths[d] += death * ds_years + treated_death * years.first_line[d]
        tally.rr_deaths[d] += (
            death * (rr_years + years.misdiagnosed[d] + years.failing[d]) + treated_death * years.curing[d]
        )
        tally.ds_new_starts[d] += start * years.ds_new[d]
        tally.rr_new_starts[d] += start * years.rr_new[d]
        tally.ds_repeat_starts[d] += start * years.ds_treated_before[d]
        tally.rr_repeat_starts[d] += start * years.rr_treated_before[d]
        tally.first_line_courses[d] += start * (ds_years + (ONE - illness.recognised[d]) * rr_years)
        tally.second_line_courses[d] += illness.recognised[d] * rr_assessed
        tally.confirmed_courses[d] += care.tested[d] * rr_assessed
        tally.resistance_tests[d] += care.tested[d] * (start * ds_years + rr_assessed)
        tally.years_ill[d] += ds_years + rr_years + first_line_years + second_line_years
        tally.infectious_years[d] += infectious * (ds_years + rr_years)
        tally.first_line_years[d] += first_line_years
        tally.second_line_years[d] += second_line_years
        tally.paid_second_line_courses[d] += care.second_line_paid[d] * illness.recognised[d] * rr_assessed
        tally.paid_second_line_years[d] += care.second_line_paid[d] * second_line_years
