"""Named arrays on disk, within a size limit. A cache that fails is only slower, never wrong."""

import io
import logging
import shutil
import sqlite3
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import diskcache
import numpy as np

from tbdash.arrays import UNREADABLE, Array, read_arrays

# The histories of all 105 countries take 0.8 GB for each baseline, and one scenario's outcomes 0.4 GB.
SIZE_LIMITS = {"histories": 2_000_000_000, "outcomes": 1_500_000_000}
_FAILURES = (*UNREADABLE, sqlite3.Error, diskcache.Timeout)
_log = logging.getLogger("tbdash")


class _BytesOnly(diskcache.Disk):
    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode == diskcache.core.MODE_PICKLE:
            raise ValueError("the cache holds a pickle")
        return super().fetch(mode, filename, value, read)


class ArrayCache:
    def __init__(self, folder: Path, size_limit: int) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._has_warned = False
        self._store: diskcache.Cache | None = None
        try:
            try:
                self._store = self._opened()
            except sqlite3.DatabaseError as error:
                if isinstance(error, sqlite3.OperationalError):  # busy, full or read-only, not damaged
                    raise
                shutil.rmtree(folder)
                self._store = self._opened()
        except _FAILURES as error:
            self._warn(error)

    def _opened(self) -> diskcache.Cache:
        self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        return diskcache.Cache(
            self._folder,
            timeout=5,
            disk=_BytesOnly,
            size_limit=self._size_limit,
            eviction_policy="least-recently-used",
        )

    def _warn(self, error: Exception) -> None:
        if not self._has_warned:
            self._has_warned = True
            _log.warning(
                "The cache in %s cannot be used (%s). Results are right, but slower. "
                "Free some space, delete that folder, or set TBDASH_CACHE_DIR to another.",
                self._folder,
                error,
            )

    def _read(self, key: str) -> dict[str, Array] | None:
        try:
            content = None if self._store is None else self._store.get(key)
            # The archive's checksums catch a damaged entry, which is then worked out again.
            return None if content is None else read_arrays(io.BytesIO(content))
        except _FAILURES:
            return None

    def _write(self, key: str, arrays: Mapping[str, Any]) -> None:
        if self._store is None:
            return
        content = io.BytesIO()
        np.savez(content, allow_pickle=False, **arrays)
        try:
            self._store.set(key, content.getvalue())
        except _FAILURES as error:
            self._warn(error)

    def get(self, key: str, work_out: Callable[[], dict[str, Array]]) -> dict[str, Array]:
        arrays = self._read(key)
        if arrays is None:
            arrays = work_out()
            self._write(key, arrays)
        return arrays


@cache
def array_cache(folder: Path, name: str) -> ArrayCache:
    return ArrayCache(folder / name, SIZE_LIMITS[name])
