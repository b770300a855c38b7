"""How long a change of price, discount rate or perspective takes to redraw: `python -m benchmarks.value`."""

import tempfile
from collections.abc import Callable
from statistics import median

import psutil
from playwright.sync_api import CDPSession, sync_playwright

from benchmarks.browser import MOVES, TIME_NEXT_MOVE, first_load, running_server
from tests.browser.driving import PATIENCE_MS, Dashboard, launch_chromium

TARGET_MS = 200
PAGES = {"value": "Value for money", "budget": "Budget", "explore": "Explore"}
WINDOW_HEIGHT = 1000  # with the charts in sight
SETTLE_MS = 600  # for what follows a redraw, such as the charts out of sight

# Readies a change up to its last key, and returns that key. No value repeats, so no answer is remembered.
Change = Callable[[Dashboard, int], str]


def typed(label: str, value: Callable[[int], float]) -> Change:
    def change(dashboard: Dashboard, move: int) -> str:
        box = dashboard.control(label)
        box.focus()
        # Not fill(): on a slow machine the pause after typing could pass, and start the redraw early.
        box.evaluate("(box, text) => (box.value = text)", f"{value(move):.2f}")
        return "Enter"

    return change


def perspective(dashboard: Dashboard, move: int) -> str:
    dashboard.control("Whose costs count").click()
    dashboard.page.wait_for_timeout(SETTLE_MS)  # the list ignores keys until it has opened
    dashboard.page.keyboard.press("ArrowDown")
    dashboard.page.wait_for_timeout(SETTLE_MS)
    return "Enter"


def efficacy(dashboard: Dashboard, move: int) -> str:
    dashboard.control("Efficacy").focus()
    return "ArrowRight"


CHANGES: dict[str, Change] = {
    "Price": typed("Price per dose", lambda move: 5 + move / 10),
    "Discount rate": typed("Discount rate", lambda move: 3.01 + move / 100),
    "Perspective": perspective,
}


def cpu_ms(tab: CDPSession, server: psutil.Process) -> tuple[float, float]:
    metrics = {each["name"]: each["value"] for each in tab.send("Performance.getMetrics")["metrics"]}
    return 1000 * metrics["ThreadTime"], 1000 * sum(server.cpu_times()[:2])


def measure(dashboard: Dashboard, server: psutil.Process, change: Change, moves: range) -> list[float]:
    """Medians: from the key to the frame with all draws, and the browser's and the server's CPU time."""
    page, samples = dashboard.page, []
    tab = page.context.new_cdp_session(page)
    tab.send("Performance.enable")
    for move in moves:
        last_key = change(dashboard, move)
        page.evaluate(TIME_NEXT_MOVE)
        before = cpu_ms(tab, server)
        page.keyboard.press(last_key)
        _, complete = page.wait_for_function("window.timing", timeout=PATIENCE_MS).json_value()
        after = cpu_ms(tab, server)
        samples.append((complete, after[0] - before[0], after[1] - before[1]))
        page.wait_for_timeout(SETTLE_MS)
    return [median(column) for column in zip(*samples, strict=True)]


def main() -> None:
    print(f"India, medians of {MOVES}, in ms.\n")
    print("| Page | Change | To 1,000 draws on screen | Browser CPU | Server CPU | Target |")
    print("|---|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as cache,
        sync_playwright() as playwright,
        running_server(cache) as (address, server, _),
    ):
        browser = launch_chromium(playwright)
        dashboard = Dashboard(first_load(browser, address)[0], address)
        dashboard.page.set_viewport_size({"width": 1366, "height": WINDOW_HEIGHT})
        dashboard.unfold("Price and value")
        for turn, (slug, title) in enumerate(PAGES.items()):
            dashboard.page.evaluate("page => window.tbdash.change({ page })", slug)
            dashboard.wait_for("done")
            baseline = {"Baseline: efficacy, which simulates": efficacy} if turn == 0 else {}
            for name, change in (baseline | CHANGES).items():
                waited, *cpu = measure(dashboard, server, change, range(turn * MOVES, (turn + 1) * MOVES))
                verdict = f"{TARGET_MS} ({'met' if waited <= TARGET_MS else 'MISSED'})" * (name in CHANGES)
                print(f"| {title} | {name} | {waited:.0f} | {cpu[0]:.0f} | {cpu[1]:.0f} | {verdict} |")
        browser.close()


if __name__ == "__main__":
    main()
