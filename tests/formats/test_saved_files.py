import json
import random

import pytest

from tbdash.data.countries import members
from tbdash.errors import InputError
from tbdash.scenario import Scenario, parse_scenario, presets, to_toml
from tbdash.scenario.files import comparison_json, left_out, parse_saved
from tbdash.scenario.links import MAX_COMPARED, State, from_link, to_link

NAMED = Scenario(name="Côte d’Ivoire", vaccine={"efficacy": 0.6})
SAVED = comparison_json([NAMED, Scenario()])


def comparison(**changes):
    return json.dumps(json.loads(SAVED) | changes)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(encoding, line_end):
    def opened(text):
        return parse_saved(text.replace("\n", line_end).encode(encoding), "a")

    assert opened(to_toml(NAMED)) == NAMED
    assert opened(SAVED) == (NAMED, Scenario())


def test_letter_case_changes_nothing():
    typed = b'[Vaccine]\nEFFICACY = 0.6\nPrevents = "BOTH"\n[ECONOMICS.By_Country.IND]\nThreshold = 9'
    expected = {"vaccine.efficacy": 0.6, "vaccine.prevents": "both", "economics.by_country.IND.threshold": 9}
    assert parse_scenario(typed, "a") == Scenario().updated(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[vaccine]\nefficacy = 0.6\nEfficacy = 0.7", "given twice"),
        ("\n\n[vaccine]\nefficacy = 0,6", "line 4.*comma in a number"),
        ('{"vaccine": {"efficacy": 0,6}}', "comma in a number"),
        ('{"vaccine": {"efficacy": "0,6"}}', "'0,6' is not possible"),
        ("[economics]\nthreshold = 1,500", "comma in a number"),
        ("[vaccine]\nefficacy = 60%", "percentage"),
        ("[economics]\npost_tb = True", "small letters"),
        ("name = “Mine”", "curly quotes"),
        ('// mine\n{"draws": 5}', "Remove that comment"),
        ('{\n"draws": 5,\n}', "comma after the last entry"),
        ("# only a comment", "empty"),
        (comparison(comparison_version=2), "upgrade tbdash"),
        (comparison(comparison_version=None), "comparison_version is missing"),
        (comparison(scenarios=[]), "holds 0 scenarios"),
        (comparison(scenarios=[{"draws": 1}] * 9), "holds 9 scenarios"),
        (comparison(scenarios=[{}]), "not a list of scenarios"),
        (comparison(scenarios=[{"draws": 1}, {"draws": 0}]), "in scenario 2, draws: 0 is not possible"),
        (comparison(where=["KEN"]), "'where' is not a key of a comparison"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_slip_is_named_and_never_misread(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_saved(text.encode(), "a")


def test_a_comparison_cut_anywhere_says_so():
    for length in range(1, len(SAVED) - 1, 7):
        with pytest.raises(InputError, match="cut off"):
            parse_saved(SAVED[:length].encode(), "a")


def test_a_comparison_is_not_taken_for_one_scenario():
    with pytest.raises(InputError, match="a comparison, not one scenario"):
        parse_scenario(SAVED.encode(), "a")


def test_the_keys_that_a_shortened_file_lacks_are_counted():
    lines = to_toml(NAMED).replace("[economics.by_country]", "by_country = {}").splitlines()
    assert left_out("\n".join(lines).encode(), "a") == 0
    assert left_out("\n".join(line for line in lines if "efficacy" not in line).encode(), "a") == 2


def test_eight_unlike_scenarios_with_long_names_and_many_places_fit_in_a_link():
    chance = random.Random(1)

    def long(scenario):
        name = "".join(chance.choices("абвгдежзиклмнопрстуфхцчшщ ", k=120))
        return scenario.updated({"name": name, "where": chance.sample(members("ALL"), 100)})

    first, *compared = map(long, list(presets().values())[: MAX_COMPARED + 1])
    state = State("compare", first, tuple(compared))
    assert len(compared) == MAX_COMPARED
    assert from_link(to_link(state)) == state
