import struct
from xml.etree import ElementTree

from playwright.sync_api import expect

from tbdash import __version__
from tbdash.scenario import parse_scenario
from tests.browser.driving import FEW_DRAWS, csv_rows

NAME = "<b>Côte</b> =1+1"


def test_downloads_match_the_screen_and_stand_alone(dashboard):
    dashboard.open(FEW_DRAWS.updated({"name": NAME}))
    dashboard.control("Efficacy").press("ArrowRight")
    dashboard.shows("51% efficacy")
    expect(dashboard.scope).to_contain_text(NAME)
    chart = dashboard.block("incidence")
    title = chart.locator("h2").inner_text()

    name, content = dashboard.download("SVG", "incidence")
    assert name == "tb-vaccine-india-incidence.svg"
    words = " ".join(ElementTree.fromstring(content).itertext())
    for expected in (
        title,
        "India",
        "No vaccine",
        "With vaccine",
        NAME,
        "51% efficacy",
        "Clark",
        __version__,
        "64 model runs",
    ):
        assert expected in words

    _, content = dashboard.download("PNG", "cost-effectiveness")
    assert content.startswith(b"\x89PNG")
    assert struct.unpack(">II", content[16:24]) == (2560, 1440)

    rows = csv_rows(dashboard.download("CSV", "incidence")[1])
    drawn = chart.locator(".plot").evaluate(
        "plot => plot.data.find(trace => trace.name === 'With vaccine').y.at(-1)"
    )
    assert float(f"{float(rows[-1]['incidence_with_vaccine_median']):.6g}") == drawn
    assert rows[0]["title"] == title
    assert NAME in rows[0]["scenario"]

    name, content = dashboard.download("Scenario")
    assert parse_scenario(content, name) == dashboard.state_in_address().scenario
