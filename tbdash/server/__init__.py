"""The dashboard as a WSGI application, and a production server for it."""

from tbdash.server.application import create_app
from tbdash.server.serving import serve

__all__ = ["create_app", "serve"]
