import csv
import io
import sys
from types import SimpleNamespace

import pytest

from tbdash.cli import main


@pytest.fixture
def tbdash(monkeypatch, capsys, tmp_path):
    """Runs the command line from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["tbdash", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(
            status=stopped.value.code, out=out, err=err, rows=list(csv.DictReader(io.StringIO(out)))
        )

    return call
