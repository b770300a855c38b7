"""Runs the dashboard on waitress."""

import sys
import webbrowser
from threading import Thread

from waitress import create_server

from tbdash.engine import Engine
from tbdash.errors import InputError, shown
from tbdash.server.application import create_app

# A waiting visitor holds a thread, and a browser keeps up to six connections: enough for a full room.
THREADS = 64
CONNECTIONS = 400


def serve(
    host: str = "127.0.0.1", port: int = 8050, open_browser: bool = True, engine: Engine | None = None
) -> None:
    """Serve until interrupted. No request is answered, /healthz included, until the kernels are ready."""
    engine = engine or Engine()
    try:
        app = create_app(engine)
        try:
            server = create_server(app, host=host, port=port, threads=THREADS, connection_limit=CONNECTIONS)
        except (OSError, ValueError, OverflowError) as error:
            reason = getattr(error, "strerror", None) or str(error).rstrip(".")
            raise InputError(
                "--host, --port",
                f"cannot listen on {shown(host)}, port {port} ({reason}). "
                "If tbdash is already running, use that one; otherwise choose another port or host.",
            ) from None
        print("Getting the model ready. The first start takes longer.", file=sys.stderr)
        engine.warm_up()
        address = _address(host, getattr(server, "effective_port", port)) + app.config["APPLICATION_ROOT"]
        print(f"The dashboard is at {address} (Ctrl+C stops it).", file=sys.stderr, flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
    finally:
        engine.close()


def _address(host: str, port: int) -> str:
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{reachable}]:{port}" if ":" in reachable else f"http://{reachable}:{port}"
