import pytest

from tbdash.engine import Engine
from tbdash.scenario import Scenario


@pytest.fixture(scope="session")
def web_engine(tmp_path_factory):
    engine = Engine(tmp_path_factory.mktemp("cache"))
    yield engine
    engine.close()


@pytest.fixture
def run(web_engine):
    """Results for the default scenario with some keys changed, on a few draws."""
    return lambda changes=None: web_engine.run(Scenario(draws=64).updated(changes or {}))
