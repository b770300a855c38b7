"""Calibrations of many countries at once, into a folder."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from threadpoolctl import threadpool_limits

from tbdash.calibration import store
from tbdash.calibration.fitting import NoFit, Task, conclude, rounds
from tbdash.errors import InputError


def calibrate_all(
    tasks: Sequence[Task],
    folder: Path,
    on_progress: Callable[[float], object] = lambda done: None,
    executor: Executor | None = None,
    workers: int | None = None,
) -> list[NoFit]:
    """Fit what the folder lacks, and return the failures. Progress is counted in countries."""
    done = dict.fromkeys(tasks, 0.0)
    stopping = threading.Event()

    def advanced(task: Task, share: float) -> None:
        done[task] = max(done[task], share)
        on_progress(sum(done.values()))

    def fit(task: Task) -> NoFit | None:
        path = store.path_of(folder, task.model, task.iso3)
        if _is_there(task, path):
            advanced(task, 1)
            return None
        checkpoint = path.with_suffix(".partial.npz")
        for population in rounds(task, checkpoint, executor):
            advanced(task, population.progress)
            if stopping.is_set():
                return None
        try:
            store.save(conclude(task, population), folder)
        except NoFit as failure:
            return failure
        checkpoint.unlink()
        return None

    # One BLAS thread each: the countries fill the cores, and sums then round the same way on every run.
    with threadpool_limits(1), ThreadPoolExecutor(workers or os.cpu_count()) as pool:
        try:
            return [failure for failure in pool.map(fit, tasks) if failure]
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)


def _is_there(task: Task, path: Path) -> bool:
    with suppress(InputError):
        return task.is_done_by(store.load(path))
    return False
