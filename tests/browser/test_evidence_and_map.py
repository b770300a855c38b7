from playwright.sync_api import expect

from tbdash.scenario import Scenario
from tbdash.scenario.links import State, to_link
from tests.browser.driving import csv_rows


def visit(dashboard, slug, where, **options):
    state = State(slug, Scenario(where=where, draws=64), options={slug: options})
    dashboard.page.goto(f"{dashboard.address}#{to_link(state)}")
    dashboard.wait_for("done")


def test_the_map_draws_offline_sorts_and_opens_a_country(dashboard):
    visit(dashboard, "map", ["NGA", "CHN", "IND"], countries="chosen")
    names = dashboard.block("countries").locator("tbody th")
    expect(names.first).to_have_text("India")
    dashboard.block("countries").get_by_role("button", name="Country").click()
    expect(names).to_have_text(["China", "India", "Nigeria"])
    assert {row["iso3"] for row in csv_rows(dashboard.download("CSV", "map")[1])} == {"NGA", "CHN", "IND"}

    outlines = dashboard.block("map").locator(".choroplethlocation")
    expect(outlines).to_have_count(3)
    dashboard.block("map").scroll_into_view_if_needed()
    nigeria = min((each.bounding_box() for each in outlines.all()), key=lambda box: box["x"])
    dashboard.page.mouse.click(
        nigeria["x"] + nigeria["width"] / 2, nigeria["y"] + nigeria["height"] / 2, delay=50
    )
    expect(dashboard.headline).to_contain_text("in Nigeria by 2050")
    assert dashboard.state_in_address().page == "explore"


def test_the_fit_page_leads_from_a_group_to_a_country_and_dates_its_data(dashboard):
    visit(dashboard, "fit", ["KEN", "IND"])
    dashboard.block("fits").get_by_role("button", name="Kenya").click()
    expect(dashboard.headline).to_have_text("The model meets all 13 of its targets for Kenya")
    dashboard.wait_for("done")
    expect(dashboard.page.locator("#results")).to_contain_text("from 2019, before the COVID-19 disruption")
    by_year = {row["year"]: row for row in csv_rows(dashboard.download("CSV", "fit-mortality-0-99")[1])}
    assert min(by_year) == "2010"  # earlier years are not history where HIV is modelled
    lo, median, hi = (float(by_year["2019"][name]) for name in ("target_lo", "model_median", "target_hi"))
    assert lo < median < hi


def test_the_studies_page_runs_the_published_scenario_whatever_the_sidebar_says(dashboard):
    visit(dashboard, "studies", ["KEN"], scenario="bcg_basecase")
    rows = {row["measure"]: row for row in csv_rows(dashboard.download("CSV", "agreement-table")[1])}
    assert (rows["cases_averted"]["group"], float(rows["cases_averted"]["published"])) == ("IND", 9e6)
    assert 7.8e6 < float(rows["cases_averted"]["ours"]) < 10.4e6
