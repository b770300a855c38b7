"""What a reader should know about the economic inputs before quoting a result."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tbdash.calibration.store import Calibration
from tbdash.data.countries import country
from tbdash.data.knight import STUDY, knight_rows
from tbdash.data.unit_costs import predicted_over_own_treatment_cost
from tbdash.economics import country_values
from tbdash.economics.sampling import RUN
from tbdash.model.schedule import with_own_coverage
from tbdash.scenario import Economics, Scenario

_NAMED_COUNTRIES = 3
# The sampler aims for a correlation of 0.2 with its starting points; a little above that does no harm.
_POORLY_MIXED = 0.3
# Without the kind of TB, so that both kinds share a sentence.
_TOPICS = {name: declared.label.partition(",")[0] for name, declared in Economics.inputs().items()}


def caveats(scenario: Scenario, countries: Sequence[str]) -> tuple[str, ...]:
    notes = _stand_ins(scenario.economics, countries)
    if any(country_values(iso3, scenario.economics)["ds_treatment_cost"].is_stand_in for iso3 in countries):
        checks = " and ".join(
            f"{ratio:.0f} times {country(iso3).name}'s own"
            for iso3, ratio in predicted_over_own_treatment_cost().items()
        )
        notes.append(
            f"Savings on treatment may be overstated: where it can be checked, the predicted cost is "
            f"{checks}. Enter a national figure if you have one."
        )
    for iso3 in countries:
        values = {name: entry.value for name, entry in country_values(iso3, scenario.economics).items()}
        if bool(values["adverse_event_rate"]) != bool(
            values["adverse_event_cost"] or values["adverse_event_dalys"]
        ):
            notes.append(
                "Adverse events change nothing until they have both a rate and a cost or a loss of health."
            )
            break
    if "country" in (scenario.delivery.routine_coverage, scenario.delivery.campaign_coverage):
        notes.append(_own_coverage(scenario, countries))
    if scenario.draws < RUN:
        notes.append(
            f"With fewer than {RUN} draws, means and ranges are rough. Use more before quoting them."
        )
    return tuple(notes)


def mixing_caveats(calibrations: Iterable[Calibration]) -> tuple[str, ...]:
    names = sorted(
        country(each.iso3).name for each in calibrations if each.sampler.get("correlation", 0) > _POORLY_MIXED
    )
    if not names:
        return ()
    return (
        f"The targets for {', '.join(names)} are hard to meet together, so the ranges may be too narrow.",
    )


def _own_coverage(scenario: Scenario, countries: Sequence[str]) -> str:
    note = f"Each country's own coverage dates from around 2011 ({STUDY}, Table S3)."
    if len(countries) == 1:
        own = with_own_coverage(scenario.delivery, countries[0])
        note += f" Here, routine coverage is {own.routine_coverage:.0%}"
        note += f" and campaign coverage {own.campaign_coverage:.0%}."
    if missing := sorted(country(iso3).name for iso3 in countries if iso3 not in knight_rows()):
        note += f" It is not known for {', '.join(missing)}, where the WHO region's median is used."
    return note


def _stand_ins(economics: Economics, countries: Sequence[str]) -> list[str]:
    """One sentence for each kind of borrowed or imputed value."""
    users: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for iso3 in countries:
        for name, entry in country_values(iso3, economics).items():
            if entry.is_stand_in:
                users[_TOPICS[name], entry.basis, entry.source].add(country(iso3).name)

    def listed(names: set[str]) -> str:
        return ", ".join(sorted(names)) if len(names) <= _NAMED_COUNTRIES else f"{len(names)} countries"

    return [
        f"{topic}: {basis} for {listed(names)}. {source}." for (topic, basis, source), names in users.items()
    ]
