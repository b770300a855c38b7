"""Answers a page's question with whatever is ready. The browser asks again until it is complete."""

from collections import OrderedDict
from collections.abc import Mapping, Sequence
from itertools import takewhile
from threading import Lock
from time import monotonic
from typing import Any

from tbdash.callbacks.messages import Question
from tbdash.engine import Engine, Job
from tbdash.engine.results import Results
from tbdash.errors import InputError
from tbdash.pages.blocks import to_json
from tbdash.pages.page import Page
from tbdash.scenario import Scenario
from tbdash.scenario.links import State, to_link

# Short, so that the progress bar moves and an abandoned question soon frees its thread.
WAIT_SECONDS = 0.5
REMEMBERED_VISITORS = 2000
# A page that fills in starts this many scenarios at a time, so that the first finish before the last begin.
STARTED_AHEAD = 20


class Streams:
    def __init__(self, engine: Engine, pages: Mapping[str, Page]) -> None:
        self._engine = engine
        self._pages = pages
        self._latest_serials: OrderedDict[str, int] = OrderedDict()
        self._lock = Lock()

    def answer(self, question: Question) -> dict[str, Any]:
        state = question.to_state(self._pages)
        page = self._pages[state.page]
        scenarios = page.needs(state)
        if not self._is_latest(question):
            return {"superseded": True}
        jobs = [
            self._engine.submit(scenario, owner=(question.visitor, slot))
            for slot, scenario in enumerate(scenarios)
        ]
        results = _newer_results(jobs, scenarios, question.drawn)
        answer = _address(state) | {
            "progress": sum(job.progress for job in jobs) / len(scenarios) if jobs else 1,
            "drawn": question.drawn,
            "done": False,
        }
        if results is None:
            return answer
        # Judged by the results in hand: a job may have finished since it handed them over.
        done = len(results) == len(scenarios) and all(each.complete for each in results)
        blocks = [to_json(block, downloadable=done) for block in page.view(state, results)]
        return answer | {"blocks": blocks, "drawn": [each.draws for each in results], "done": done}

    def _is_latest(self, question: Question) -> bool:
        """Requests can overtake each other, and a late one must not drop the run of a newer one."""
        with self._lock:
            latest = max(self._latest_serials.pop(question.visitor, question.serial), question.serial)
            self._latest_serials[question.visitor] = latest
            if len(self._latest_serials) > REMEMBERED_VISITORS:
                self._latest_serials.popitem(last=False)
        return question.serial == latest


def _address(state: State) -> dict[str, Any]:
    try:
        return {"link": to_link(state)}
    except InputError as error:
        return {"link": None, "no_link": error.problem}


def _first_finished(jobs: Sequence[Job], on_screen: int) -> list[Results] | None:
    """The results up to the first unfinished job, or None unless they are more than are on screen."""
    deadline = monotonic() + WAIT_SECONDS
    polled = [job.poll(newer_than=MAX_DRAWS, timeout=max(deadline - monotonic(), 0)) for job in jobs]
    finished = [results for results in takewhile(lambda each: each and each.complete, polled) if results]
    return finished if len(finished) > on_screen or len(finished) == len(jobs) else None


def _newer_results(
    jobs: Sequence[Job], scenarios: Sequence[Scenario], drawn: list[int]
) -> list[Results] | None:
    """Results for every job, or None unless all have begun and one has more than is on screen."""
    deadline = monotonic() + WAIT_SECONDS
    on_screen = drawn if len(drawn) == len(jobs) else [0] * len(jobs)
    unfinished = (slot for slot, scenario in enumerate(scenarios) if on_screen[slot] < scenario.draws)
    awaited = next(unfinished, None)
    polled = [
        job.poll(newer_than=on_screen[slot] if slot == awaited else 0, timeout=max(deadline - monotonic(), 0))
        for slot, job in enumerate(jobs)
    ]
    ready = [results for results in polled if results is not None]
    has_news = awaited is None or [results.draws for results in ready] != on_screen
    return ready if len(ready) == len(jobs) and has_news else None
