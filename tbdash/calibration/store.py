"""Fitted parameter sets, and their files. docs/calibration.md describes the format."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from tbdash.arrays import UNREADABLE, Array, load_arrays, save_arrays
from tbdash.data import demography
from tbdash.data.targets import Target
from tbdash.errors import InputError
from tbdash.model.registry import MODELS
from tbdash.paths import PRECOMPUTED

FORMAT_VERSION = 1


def fingerprint(model: str, iso3: str, targets: Sequence[Target]) -> str:
    """Names the equations, priors and demography that parameter sets were fitted under."""
    priors = [(prior.name, prior.low, prior.high) for prior in MODELS[model].parameters(iso3, targets)]
    described = json.dumps([model, MODELS[model].revision, demography.REVISION, priors])
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def meets(targets: Sequence[Target], outputs: Array) -> Array:
    """By [draw, target], whether the output is in the target's range."""
    return (outputs >= [target.lo for target in targets]) & (outputs <= [target.hi for target in targets])


@dataclass(frozen=True, eq=False)
class Calibration:
    """Draw k has the same rank of 2019 incidence in every country, and any first few span the ranks evenly."""

    model: str
    iso3: str
    seed: int
    fingerprint: str
    targets: tuple[Target, ...]
    parameters: tuple[str, ...]
    values: Array  # [draw, parameter]
    outputs: Array  # [draw, target]
    sampler: Mapping[str, float] = field(default_factory=dict)  # how long it ran and how well it mixed

    def __len__(self) -> int:
        return len(self.values)

    def draws(self, positions: slice = slice(None)) -> dict[str, Array]:
        return dict(zip(self.parameters, self.values[positions].astype(float).T, strict=True))

    @property
    def targets_met(self) -> int:
        """The targets that every draw meets."""
        return int(meets(self.targets, self.outputs).all(axis=0).sum())

    @property
    def is_current(self) -> bool:
        return self.fingerprint == fingerprint(self.model, self.iso3, self.targets)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(
            repr((self.model, self.iso3, self.parameters)).encode() + self.values.tobytes()
        ).hexdigest()[:24]

    def to_arrays(self) -> dict[str, Array]:
        about = {
            name: getattr(self, name)
            for name in ("model", "iso3", "seed", "fingerprint", "parameters", "sampler")
        }
        about |= {"version": FORMAT_VERSION, "targets": [asdict(target) for target in self.targets]}
        return {
            "about": np.frombuffer(json.dumps(about).encode(), np.uint8),
            "values": self.values,
            "outputs": self.outputs,
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], file_name: str) -> "Calibration":
        about: dict[str, Any] = json.loads(arrays["about"].tobytes())
        if about.pop("version") != FORMAT_VERSION:
            raise InputError(file_name, "a newer tbdash wrote this calibration. Upgrade tbdash to open it.")
        about |= {
            "targets": tuple(Target(**target) for target in about["targets"]),
            "parameters": tuple(about["parameters"]),
        }
        found = cls(**about, values=arrays["values"], outputs=arrays["outputs"])
        priors = {prior.name: prior for prior in MODELS[found.model].parameters(found.iso3, found.targets)}
        shapes = (found.values.shape, found.outputs.shape)
        if not len(found) or shapes != ((len(found), len(priors)), (len(found), len(found.targets))):
            raise ValueError("wrong shape")
        if set(found.parameters) != set(priors) or not np.isfinite(found.values).all():
            raise ValueError("wrong parameters")
        return found


def path_of(folder: Path, model: str, iso3: str) -> Path:
    return folder / model / f"{iso3}.npz"


def save(calibration: Calibration, folder: Path) -> Path:
    path = path_of(folder, calibration.model, calibration.iso3)
    save_arrays(path, calibration.to_arrays(), compress=True)
    return path


def load(path: Path) -> Calibration:
    try:
        return Calibration.from_arrays(load_arrays(path), str(path))
    except InputError:
        raise
    except (*UNREADABLE, AttributeError):
        raise InputError(
            str(path),
            "this is not a whole tbdash calibration. Copy it again, or make it anew with `tbdash calibrate`.",
        ) from None


def load_all(folder: Path) -> list[Calibration]:
    """Every calibration in a folder that `tbdash calibrate --out` wrote, or the one in a file."""
    paths = [folder] if folder.is_file() else sorted([*folder.glob("???.npz"), *folder.glob("*/???.npz")])
    if not paths:
        raise InputError(
            str(folder), "no calibration is here. Give the folder that `tbdash calibrate --out` wrote."
        )
    return [load(path) for path in paths]


@lru_cache(maxsize=512)
def shipped(model: str, iso3: str) -> Calibration | None:
    path = path_of(PRECOMPUTED, model, iso3)
    return load(path) if path.exists() else None
