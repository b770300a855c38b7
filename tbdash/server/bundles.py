"""Compression, done once for the large script bundles, and plotly.js from the installed package."""

import mimetypes
from importlib.resources import files

import plotly
from dash.fingerprint import check_fingerprint
from flask import Flask, Request, Response
from flask_compress import Compress

PLOTLY_PATH = f"bundles/plotly-{plotly.__version__}.min.js"
BUNDLE_ENDPOINTS = ("plotly_bundle", "_dash-component-suites/<string:package_name>/<path:fingerprinted_path>")
NOT_A_BUNDLE = "-"
YEAR_SECONDS = 365 * 24 * 3600


class BundleCache:
    """Flask-Compress offers its cache every response. Only bundles are the same for every visitor."""

    def __init__(self) -> None:
        self._compressed: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        return self._compressed.get(key)

    def set(self, key: str, value: bytes) -> None:
        if not key.endswith(NOT_A_BUNDLE):
            self._compressed[key] = value


def _cache_key(request: Request) -> str:
    if not (request.endpoint or "").endswith(BUNDLE_ENDPOINTS):
        return NOT_A_BUNDLE
    # Dash serves a bundle under any fingerprint, so keys that kept it could grow without limit.
    return check_fingerprint(request.path)[0]


def serve_bundles(server: Flask, root: str) -> None:
    # Windows' registry can call scripts plain text, and browsers refuse such modules.
    mimetypes.add_type("text/javascript", ".js")
    server.config.update(
        COMPRESS_ALGORITHM=["br", "gzip"], COMPRESS_CACHE_BACKEND=BundleCache, COMPRESS_CACHE_KEY=_cache_key
    )
    Compress(server)

    @server.get(root + PLOTLY_PATH)
    def plotly_bundle() -> Response:
        script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
        headers = {"Cache-Control": f"public, max-age={YEAR_SECONDS}, immutable"}
        return Response(script, mimetype="text/javascript", headers=headers)
