from dataclasses import replace

import pytest

from tbdash.calibration import fitting, store
from tbdash.data.own import input_row
from tbdash.model.registry import MODELS
from tests.cli.conftest import tbdash  # noqa: F401
from tests.own_data.samples import Toy


@pytest.fixture
def toy(monkeypatch):
    monkeypatch.setitem(MODELS, "global", Toy())
    monkeypatch.setattr(fitting, "PARTICLES", 1200)


@pytest.fixture(scope="session")
def colleagues_fit():
    """Real sets, at no cost: 64 of India's shipped ones, with one target changed and a GDP of its own."""
    shipped = store.shipped("global", "IND")
    first, *others = shipped.targets
    made = replace(
        shipped,
        targets=(replace(first, hi=2 * first.hi), *others),
        values=shipped.values[64:128],
        outputs=shipped.outputs[64:128],
        inputs=(input_row("gdp_per_capita", 2020, 5000.0, ""),),
        label="<b>NTP</b>",
    )
    return store.from_bytes(made.to_bytes(), "theirs.npz")
