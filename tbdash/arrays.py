"""Array types, and files of named arrays that never hold a pickle."""

import os
import tempfile
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from tokenize import TokenError
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# What numpy raises on a file that is missing, cut short or overwritten.
UNREADABLE = (
    OSError, ValueError, EOFError, KeyError, TypeError, NotImplementedError, TokenError,
    zipfile.BadZipFile, zlib.error,
)  # fmt: skip


def save_arrays(path: Path, arrays: Mapping[str, Any], *, compress: bool = False) -> None:
    """Write all or nothing, so that a killed process leaves the previous file whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, scratch = tempfile.mkstemp(dir=path.parent, suffix=".tmp")
    try:
        with os.fdopen(handle, "wb") as file:
            (np.savez_compressed if compress else np.savez)(file, allow_pickle=False, **arrays)
        os.chmod(scratch, 0o644)
        os.replace(scratch, path)
    finally:
        Path(scratch).unlink(missing_ok=True)


def read_arrays(file: BinaryIO) -> dict[str, Array]:
    with np.load(file, allow_pickle=False) as archive:
        return {name: archive[name] for name in archive.files}


def load_arrays(path: Path) -> dict[str, Array]:
    with path.open("rb") as file:
        return read_arrays(file)
