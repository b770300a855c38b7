import errno
import subprocess
import sys
from contextlib import closing

import pytest

from tbdash.calibration import store
from tbdash.engine import Engine, cache
from tbdash.engine import engine as engine_module
from tbdash.errors import InputError
from tbdash.scenario import Scenario
from tests.faults.processes import Visitor, dashboard_server

SMALL = Scenario(draws=64)


def cases_averted(folder, scenario=SMALL):
    """As a newly started process would work them out."""
    cache.array_cache.cache_clear()
    with closing(Engine(folder)) as engine:
        return engine.run(scenario).totals("cases_averted").tolist()


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 0x40
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("files", "damage"),
    [
        ("*.val", flip_a_byte),
        ("*.val", lambda path: path.write_bytes(path.read_bytes()[:1000])),
        ("*.val", lambda path: path.unlink()),
        ("cache.db*", lambda path: path.write_bytes(b"not a database" * 500)),
    ],
    ids=["one bit", "cut short", "deleted", "index"],
)
def test_a_corrupt_cache_gives_the_same_numbers(tmp_path, files, damage):
    expected = cases_averted(tmp_path)
    cache.array_cache(tmp_path, "outcomes")._store.close()
    damaged = list(tmp_path.rglob(files))
    assert len(damaged) >= 2  # a history and its outcomes
    for path in damaged:
        damage(path)
    assert cases_averted(tmp_path) == expected


def test_a_pickle_in_the_cache_is_never_loaded(tmp_path):
    class Exits:
        def __reduce__(self):
            return sys.exit, ()

    arrays = cache.ArrayCache(tmp_path / "private", 1_000_000)
    arrays._store.set("key", Exits())
    assert arrays.get("key", lambda: {"worked_out": 1}) == {"worked_out": 1}
    assert (tmp_path / "private").stat().st_mode & 0o077 == 0


def test_a_cache_folder_that_cannot_be_made_is_reported(tmp_path, caplog):
    (tmp_path / "file").touch()
    assert cases_averted(tmp_path / "file/cache") == cases_averted(tmp_path / "usable")
    assert "cannot be used" in caplog.text and "TBDASH_CACHE_DIR" in caplog.text


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS], ids=["full", "read-only"])
def test_a_disk_that_refuses_writes_is_reported(tmp_path, monkeypatch, caplog, code):
    expected = cases_averted(tmp_path / "usable")

    def refuse(*_, **__):
        raise OSError(code, "refused")

    monkeypatch.setattr(cache._BytesOnly, "store", refuse)
    assert cases_averted(tmp_path / "refusing") == expected
    assert "cannot be used" in caplog.text


def test_a_server_killed_mid_run_gives_the_same_answer_after_a_restart(tmp_path):
    scenario = Scenario(where=["IND", "KEN"], draws=600)
    with dashboard_server(tmp_path) as (_, address):
        first = next(answer for answer in Visitor(address, "a").answers(scenario) if "blocks" in answer)
        assert not first["done"]
    with dashboard_server(tmp_path) as (_, address):
        *_, last = Visitor(address, "a").answers(scenario)
    assert (last["link"], last["drawn"]) == (first["link"], [600])
    assert cases_averted(tmp_path, scenario) == cases_averted(tmp_path / "fresh", scenario)


def test_a_calibration_killed_mid_write_leaves_the_earlier_file_whole(tmp_path):
    earlier = store.shipped("global", "KEN")
    path = store.save(earlier, tmp_path)
    program = """
import os, pathlib, sys, numpy
from tbdash.arrays import save_arrays
numpy.savez = lambda file, **_: (file.write(b"PK half a file"), file.flush(), os._exit(9))
save_arrays(pathlib.Path(sys.argv[1]), {})
"""
    assert subprocess.run([sys.executable, "-c", program, path]).returncode == 9
    assert [each.digest for each in store.load_all(tmp_path)] == [earlier.digest]


def test_too_much_queued_work_is_refused_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(engine_module, "MAX_PER_VISITOR", 100)
    monkeypatch.setattr(engine_module, "MAX_IN_PROGRESS", 150)
    first, second, third = (SMALL.updated({"name": name}) for name in "abc")
    with closing(Engine(tmp_path)) as engine:
        engine.submit(first, ("a", 0))
        with pytest.raises(InputError, match="Use fewer draws, countries or scenarios"):
            engine.submit(second, ("a", 1))
        engine.submit(second, ("b", 0))
        with pytest.raises(InputError, match="server is full"):
            engine.submit(third, ("c", 0))
