"""How long the pages on what matters take to draw for one country: `python -m benchmarks.what_matters`.

The baseline is the same country's ordinary run of 1,000 draws, in the same browser and on the same server.
"""

import tempfile

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.browser import first_load, running_server
from tbdash.pages.what_matters import AGES, PROFILE, TORNADO
from tests.browser.driving import launch_chromium

COUNTRIES = {"IND": "India", "ZAF": "South Africa, with HIV"}
PAGES = {
    "explore": "1,000 draws (the baseline)",
    PROFILE: "10 × 10 map of efficacy and duration",
    AGES: "Maps of 55 age ranges",
    TORNADO: "Tornado",
}
TARGET_SECONDS = 5

# From the change to the frame after the charts are drawn: the first ones, and the last.
TIME_CHANGE = """(view) => new Promise((resolve) => {
  const [main, started] = [document.getElementById("main"), performance.now()];
  let first;
  const observer = new MutationObserver(() => {
    const { phase } = main.dataset;
    if (phase === "stale") return;
    if (phase !== "partial") observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => {
      const seconds = (performance.now() - started) / 1000;
      first ??= seconds;
      if (phase !== "partial") resolve([phase, first, seconds]);
    }));
  });
  observer.observe(main, { attributeFilter: ["data-phase"] });
  window.tbdash.change(view);
})"""


def row(page: Page, server: psutil.Process, iso3: str, slug: str) -> str:
    # A coverage of its own, so that no page finds another's projections in the cache.
    form = {"where": [iso3], "delivery.routine_coverage": 60 + list(PAGES).index(slug)}
    before = sum(server.cpu_times()[:2])
    phase, first, last = page.evaluate(TIME_CHANGE, {"page": slug, "form": form})
    if phase != "done":
        raise RuntimeError(page.locator("#problem").inner_text())
    cpu = sum(server.cpu_times()[:2]) - before
    target = f"{TARGET_SECONDS} ({'met' if last <= TARGET_SECONDS else 'MISSED'})" * (slug == PROFILE)
    return f"| {COUNTRIES[iso3]} | {PAGES[slug]} | {first:.2f} | {last:.2f} | {cpu:.2f} | {target} |"


def main() -> None:
    print(
        "| Country | Page | First drawn (s) | Complete (s) | Server CPU (s) | Target (s) |\n"
        + "|---" * 6
        + "|"
    )
    with (
        tempfile.TemporaryDirectory() as cache,
        sync_playwright() as playwright,
        running_server(cache) as (address, server, _),
    ):
        browser = launch_chromium(playwright)
        page, *_ = first_load(browser, address)
        for iso3 in COUNTRIES:
            for slug in PAGES:
                print(row(page, server, iso3, slug), flush=True)
        browser.close()


if __name__ == "__main__":
    main()
