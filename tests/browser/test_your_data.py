from playwright.sync_api import expect

from tbdash.calibration import shelf
from tests.own_data.conftest import colleagues_fit, toy  # noqa: F401
from tests.own_data.samples import BURDEN


def choose(page, button, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def test_a_file_is_read_corrected_and_fitted(dashboard, toy):  # noqa: F811
    page = dashboard.page
    page.goto(f"{dashboard.address}#your-data")
    expect(page.get_by_label("TB deaths, all ages: Year")).to_have_value("2019")
    page.locator("#own-country").select_option("NPL")
    choose(page, "Add files…", "burden.csv", BURDEN.replace(",", ";").encode("cp1252"))
    expect(page.get_by_label("TB deaths, all ages: Year")).to_have_value("2023")

    highest = page.get_by_label("TB deaths, all ages: Highest")
    highest.fill("")
    page.get_by_role("button", name="Fit the model").click()
    expect(page.locator("tr.marked")).to_contain_text("A target needs a range")
    highest.fill("55,5")
    page.reload()
    expect(highest).to_have_value("55,5")
    page.get_by_role("button", name="Fit the model").click()
    expect(page.locator("#own-banner")).to_contain_text("Nepal (2023, loosely constrained)")
    expect(page.locator("#own-status")).to_have_text("It fits: all 1,000 model runs meet all 5 targets.")
    page.evaluate("localStorage.clear()")


def test_a_colleagues_fit_is_used_on_other_pages_and_outlives_the_server(dashboard, colleagues_fit):  # noqa: F811
    page = dashboard.page
    page.goto(f"{dashboard.address}#your-data")
    choose(page, "Load a saved fit…", "theirs.npz", colleagues_fit.to_bytes())
    page.get_by_role("button", name="See the results").click()
    dashboard.shows("your own data for India (2019, “<b>NTP</b>”)")

    shelf._held.clear()
    shelf._path(colleagues_fit.name).unlink()
    page.reload()
    dashboard.shows("your own data for India")
    page.get_by_role("button", name="Stop using them").click()
    expect(dashboard.scope).not_to_contain_text("your own data")
    page.evaluate("localStorage.clear()")
