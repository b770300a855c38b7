"""Runs a scenario: blocks of work, the pool, the cache, and the Results."""

from tbdash.engine.engine import Engine
from tbdash.engine.job import Job, RunError
from tbdash.engine.results import Results

__all__ = ["Engine", "Job", "Results", "RunError"]
