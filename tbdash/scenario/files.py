"""Scenarios as TOML or JSON files, and the presets shipped as such files."""

import codecs
import json
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import tomli_w

from tbdash.errors import InputError, shown, suggest
from tbdash.scenario.scenario import Scenario

MAX_FILE_BYTES = 200_000
PRESET_FOLDER = Path(__file__).parent / "presets"


def parse_scenario(content: bytes, file_name: str) -> Scenario:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            file_name, f"a scenario file is under {MAX_FILE_BYTES // 1000} KB. Choose another file."
        )
    text = _decoded(content, file_name).strip()
    if not text:
        raise InputError(file_name, "the file is empty. Choose a scenario saved as TOML or JSON.")
    is_json = text.startswith("{")
    try:
        keys = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        language = "JSON" if is_json else "TOML"
        raise InputError(
            file_name,
            f"this is not valid {language}: {error}. Put text in straight quotes and write decimals as 0.5.",
        ) from None
    return Scenario(**keys)


def _decoded(content: bytes, file_name: str) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            file_name, f"line {line} is in an unknown encoding. Save the file as UTF-8."
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name, value in pairs:
        if name in keys:
            raise ValueError(f"the key {shown(name)} is given twice")
        keys[name] = value
    return keys


def load_scenario(path: str | Path) -> Scenario:
    try:
        with open(path, "rb") as file:
            return parse_scenario(file.read(MAX_FILE_BYTES + 1), str(path))
    except OSError as error:
        raise InputError(str(path), f"cannot be read ({error.strerror}). Check the path.") from None


def to_toml(scenario: Scenario) -> str:
    return tomli_w.dumps(scenario.to_dict())


@cache
def presets() -> dict[str, Scenario]:
    """The shipped scenarios by short name. Each one's `name` is its plain title."""
    return {path.stem: load_scenario(path) for path in sorted(PRESET_FOLDER.glob("*.toml"))}


def preset(name: str) -> Scenario:
    if name not in presets():
        raise InputError("preset", f"there is no preset {shown(name)}. {suggest(name, presets())}")
    return presets()[name]
