"""Where shipped files and the cache are."""

import os
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parent


def _shipped(folder: str) -> Path:
    # A wheel holds these folders inside the package; a checkout holds them beside it.
    return PACKAGE / folder if (PACKAGE / folder).is_dir() else PACKAGE.parent / folder


ASSETS = _shipped("assets")
PRECOMPUTED = _shipped("precomputed")


def cache_dir() -> Path:
    return Path(os.environ.get("TBDASH_CACHE_DIR") or user_cache_path("tbdash", appauthor=False))
