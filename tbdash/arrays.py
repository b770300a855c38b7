"""Array types, and files of named arrays that never hold a pickle."""

import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# What reading raises on a file that is missing, cut short or overwritten.
UNREADABLE = (
    OSError, ValueError, EOFError, KeyError, TypeError, RuntimeError, zipfile.BadZipFile, zlib.error,
)  # fmt: skip

# Version 1.0 of the .npy format, for booleans, numbers and text.
_NPY_HEADER = re.compile(
    rb"\x93NUMPY\x01\x00..\{'descr': '(?P<type>[<>|][biufU]\d+)', "
    rb"'fortran_order': (?P<by_column>True|False), 'shape': \((?P<shape>[\d, ]*)\), \} *\n",
    re.DOTALL,
)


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
    """Not `np.load`, which parses headers with `ast`: some Pythons fail when two threads do that at once.

    See https://github.com/python/cpython/issues/106905.
    """
    arrays = {}
    with zipfile.ZipFile(file) as archive:
        for part in archive.infolist():
            with archive.open(part) as content:  # unpacks no more than the part declares
                arrays[part.filename.removesuffix(".npy")] = _parsed(content.read(part.file_size))
    return arrays


def _parsed(content: bytes) -> Array:
    header = _NPY_HEADER.match(content)
    if not header:
        raise ValueError("not an array that tbdash writes")
    shape = [int(length) for length in re.findall(rb"\d+", header["shape"])]
    values = np.frombuffer(content, header["type"].decode(), offset=header.end()).copy()
    return values.reshape(shape, order="F" if header["by_column"] == b"True" else "C")


def load_arrays(path: Path) -> dict[str, Array]:
    with path.open("rb") as file:
        return read_arrays(file)
