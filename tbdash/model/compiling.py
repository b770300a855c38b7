"""How kernels are compiled, and the numerical step that they share."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numba import njit

from tbdash.arrays import Array

# Draws simulated together. They are the innermost axis, so one instruction serves eight of them.
LANES = 64
CACHE_LINE = 64  # bytes

ZERO, HALF, ONE = np.float32(0), np.float32(0.5), np.float32(1)
THIRD, SIXTH = np.float32(1 / 3), np.float32(1 / 6)
# Compartments stop at this many people: smaller floats turn subnormal, which is a hundred times slower.
FLOOR = np.float32(1e-8)

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"contract", "nnan", "nsz"},
    "error_model": "numpy",
    # Otherwise a kernel rounds one way when just compiled and another when loaded from the cache.
    "forceinline": True,
}


def compiled(function: Callable[..., Any]) -> Any:
    return njit(**_OPTIONS)(function)


def kept_on_disk(kernel: Any) -> Any:
    """Cache a compiled entry point, unless no folder can be written."""
    with suppress(RuntimeError):
        kernel.enable_caching()
    return kernel


def source_stamp(*files: Path) -> str:
    """A digest of some files. Caches that must not outlive an edit put it in their keys."""
    digest = hashlib.sha256()
    for path in sorted(files):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def lanes_record(*names: str) -> np.dtype[Any]:
    """A record with one number per draw under each name."""
    return np.dtype([(name, np.float32, (LANES,)) for name in names])


def aligned_zeros(shape: int | tuple[int, ...], record: np.dtype[Any]) -> Array:
    """Zeros that begin on a cache line. NumPy's own do not, and then every wide load straddles two."""
    size = int(np.prod(shape)) * record.itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return np.ndarray(shape, record, memory, start)


@compiled
def stay(exit_rate: float, step: float) -> tuple[Any, Any]:
    """Years spent in a compartment during a step, by someone there at its start and by someone entering.

    Flows are these person-years times a rate, so people are conserved and no compartment goes negative
    however fast the rate. The exponential is replaced by one over its cubic series.
    """
    z = exit_rate * step
    series = ONE + z * (HALF + z * SIXTH)
    scale = step / (ONE + z * series)
    return scale * series, scale * (HALF + z * (THIRD + z * SIXTH))
