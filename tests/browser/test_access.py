"""Every page, for someone with a screen reader, a phone, a keyboard or a seat at the back."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tbdash.pages import PAGES
from tbdash.scenario import Scenario
from tbdash.scenario.links import State, to_link
from tests.browser.driving import FEW_DRAWS, Dashboard

TINY = Scenario(draws=8)
# These would otherwise run 105 countries.
ONE_COUNTRY = {"map": {"countries": "chosen"}, "studies": {"scenario": "m72_basecase"}}
NEED_MORE_DRAWS = ("fitted-inputs",)
KEPT = (TINY, TINY.updated({"delivery.campaign_coverage": 0}))
PHONE = {"width": 360, "height": 700}
# The sidebar is the same on every page, so it is checked once.
PAGE_ONLY = {"exclude": [["#sidebar"]]}


def serious_findings(page, context=None):
    found = Axe().run(page, context).response["violations"]
    return [
        f"{each['id']}: {each['nodes'][0]['html'][:120]}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def fits(page, selector="html"):
    return page.locator(selector).evaluate("node => node.scrollWidth <= node.clientWidth")


def test_no_page_has_a_serious_axe_finding_or_overflows_a_phone(dashboard):
    page, faults = dashboard.page, {}
    page.set_viewport_size(PHONE)
    for each in PAGES:
        scenario = FEW_DRAWS if each.slug in NEED_MORE_DRAWS else TINY
        page.goto(f"{dashboard.address}#{to_link(State(each.slug, scenario, KEPT, ONE_COUNTRY))}")
        page.wait_for_function("title => document.title.startsWith(title)", arg=f"{each.title} ·")
        dashboard.wait_for("done")
        faults[each.slug] = serious_findings(page, PAGE_ONLY) + ["too wide"] * (not fits(page))
    assert {slug: found for slug, found in faults.items() if found} == {}
    assert fits(page, "#sections")


def test_the_controls_and_their_help_have_no_serious_axe_finding(dashboard):
    dashboard.open(TINY)
    dashboard.page.locator("#sidebar details").evaluate_all("all => all.forEach(each => each.open = true)")
    assert serious_findings(dashboard.page, "#sidebar") == []
    assert fits(dashboard.page, "#sections")


def test_presenting_enlarges_words_and_charts_and_keeps_the_controls_in_reach(dashboard):
    page = dashboard.page
    dashboard.open(TINY)
    tick = dashboard.block("incidence").locator(".xtick text").first

    def size(text):
        return text.evaluate("node => parseFloat(getComputedStyle(node).fontSize)")

    words, figures = size(dashboard.scope), size(tick)
    page.get_by_role("button", name="Present").press("Enter")
    expect(tick).not_to_have_css("font-size", f"{figures:g}px")
    assert size(dashboard.scope) > 1.3 * words
    assert size(tick) / figures == pytest.approx(size(dashboard.scope) / words, rel=0.01)
    assert fits(page) and fits(page, "#sections")
    expect(dashboard.control("Efficacy")).to_be_hidden()
    page.get_by_role("button", name="Change the scenario").press("Enter")
    dashboard.control("Efficacy").press("ArrowRight")
    dashboard.shows("51% efficacy")
    page.get_by_role("button", name="Normal type").press("Enter")
    expect(tick).to_have_css("font-size", f"{figures:g}px")


def test_a_first_visit_transfers_under_two_and_a_half_megabytes(browser_context, address):
    with browser_context.browser.new_context() as nothing_cached:
        page, requests = nothing_cached.new_page(), []
        page.on("requestfinished", lambda request: requests.append(request))
        page.goto(address)
        Dashboard(page, address).wait_for("done")
        sizes = [request.sizes() for request in requests]
    transferred = sum(each["responseBodySize"] + each["responseHeadersSize"] for each in sizes)
    assert 1_000_000 < transferred < 2_500_000  # plotly.js alone is over the lower figure
