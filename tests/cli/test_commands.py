import subprocess
import sys

import pytest

import tbdash as library
from tbdash.calibration import store
from tbdash.calibration.store import shipped


def by_measure(rows, where):
    return {row["measure"]: row for row in rows if row["where"] == where}


def test_run_prints_the_summary_and_the_library_agrees(tbdash):
    ran = tbdash(
        "run",
        "--preset",
        "adult_basecase",
        "--where",
        "India,KEN",
        "--draws",
        64,
        "--set",
        "vaccine.efficacy=0.6",
    )
    assert ran.status == 0 and ran.out.startswith("where,measure,median,mean,lo,hi,unit,note\n")
    report = library.run({"where": ["IND"], "draws": 64, "vaccine": {"efficacy": 0.6}})
    expected = report.summary.set_index("measure")
    india = by_measure(ran.rows, "IND")
    assert float(india["cases_averted"]["median"]) == pytest.approx(expected.loc["cases_averted", "median"])
    ratio = float(india["incremental_cost_health_system"]["mean"]) / float(india["dalys_averted"]["mean"])
    assert float(india["icer_health_system"]["mean"]) == pytest.approx(ratio)
    assert by_measure(ran.rows, "TOTAL") and len(report.figures["incidence"].data) > 1


def test_an_icer_without_meaning_is_empty_with_a_note(tbdash):
    icer = by_measure(tbdash("run", "--draws", 8, "--set", "vaccine.efficacy=0").rows, "IND")[
        "icer_health_system"
    ]
    assert icer["mean"] == "" and icer["note"]


def test_the_scenario_that_out_writes_gives_the_same_summary(tbdash, tmp_path):
    first = tbdash(
        "run",
        "--preset",
        "bcg_basecase",
        "--draws",
        8,
        "--set",
        "vaccine.duration_years=lifelong",
        "--out",
        "kept",
    )
    assert (tmp_path / "kept/yearly.csv").exists() and list(tmp_path.glob("kept/**/*.html"))
    assert tbdash("run", "kept/scenario.toml").out == first.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "--set", "vaccine.efficacy=60"], "vaccine.efficacy: 60 is not possible. Use a fraction"),
        (["run", "--set", "vaccine.efficasy=0.6"], "Did you mean 'efficacy'"),
        (["run", "--set", "efficacy"], "not key=value"),
        (["run", "--where", "Indai"], "Did you mean 'India'"),
        (["run", "--where", "Congo, Dem. Rep."], "DR Congo is not available"),
        (["run", "--preset", "m72"], "no preset 'm72'"),
        (["run", "--draws", "0"], "draws: 0 is not possible"),
        (["run", "missing.toml"], "missing.toml: cannot be read"),
        (["run", "--calibration", "."], "no calibration is here"),
        (["calibrate", "KEN", "--model", "india"], "no targets for Kenya"),
        (["calibrate", "KEN", "--model", "globl"], "model: 'globl' is not possible"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(tbdash, arguments, message):
    ran = tbdash(*arguments)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err and ran.err.count("\n") == 1


def test_calibrations_lists_every_target_as_met(tbdash):
    rows = tbdash("calibrations").rows
    assert {"model": "global", "where": "ZAF", "draws": "1000", "targets": "13", "targets_met": "13"} in rows
    assert all(row["targets"] == row["targets_met"] for row in rows)


def test_a_calibration_made_here_runs_and_agrees_with_the_shipped_one(tbdash, tmp_path):
    """Also the check of mixing: another seed gives nearly the same median and range."""
    assert tbdash("calibrate", "India", "--seed", 2, "--out", "own").status == 0
    assert (store.load(tmp_path / "own/global/IND.npz").values != shipped("global", "IND").values).any()
    own, usual = (
        {name: float(by_measure(ran.rows, "IND")["cases_averted"][name]) for name in ("median", "lo", "hi")}
        for ran in (tbdash("run", "--calibration", "own"), tbdash("run"))
    )
    assert own != usual and own["median"] == pytest.approx(usual["median"], rel=0.03)
    assert own["hi"] - own["lo"] == pytest.approx(usual["hi"] - usual["lo"], rel=0.15)
    assert "does not use" in tbdash("run", "--calibration", "own", "--where", "KEN").err


def test_the_library_imports_no_dash():
    program = "import sys, tbdash; tbdash.run({'draws': 1}).figures; sys.exit('dash' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
