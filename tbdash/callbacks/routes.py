"""The routes that assets/js calls. They are internal, and change with it."""

import json
from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, current_app, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from tbdash.callbacks.kept import kept_routes
from tbdash.callbacks.messages import Choices, FileRequest, FormRequest, LinkRequest, Question, problem
from tbdash.callbacks.stream import Streams
from tbdash.engine import Engine, RunError
from tbdash.engine.availability import unavailable
from tbdash.errors import InputError, shown, suggest
from tbdash.exports import FILES
from tbdash.pages.controls import disabled_widgets
from tbdash.pages.form import from_form
from tbdash.pages.page import Page
from tbdash.scenario.links import from_link


def api_routes(engine: Engine, pages: Mapping[str, Page]) -> Blueprint:
    api = Blueprint("api", __name__)
    streams = Streams(engine, pages)

    @api.post("/view")
    def view() -> Response:
        return _json(streams.answer(Question.model_validate(request.get_json())))

    @api.post("/available")
    def available() -> Response:
        scenario = from_form(FormRequest.model_validate(request.get_json()).form)
        return _json({"widgets": list(disabled_widgets(unavailable(scenario)))})

    @api.post("/open")
    def open_link() -> Response:
        state = from_link(LinkRequest.model_validate(request.get_json()).link)
        return _json(Choices.from_state(state, pages).model_dump())

    @api.post("/file")
    def file() -> Response:
        asked = FileRequest.model_validate(request.get_json())
        if asked.name not in FILES:
            raise InputError("file", f"there is no file {shown(asked.name)}. {suggest(asked.name, FILES)}")
        content = FILES[asked.name].content(engine.run(asked.to_state(pages).scenario))
        return Response(content, mimetype="application/octet-stream")

    api.register_blueprint(kept_routes(), url_prefix="/kept")
    api.register_error_handler(Exception, _explain)
    return api


def _explain(error: Exception) -> Response:
    # A visitor's slip is an ordinary answer; only faults get an error status.
    if isinstance(error, InputError):
        return _json(problem(error.field, error.problem))
    if isinstance(error, RunError):
        return _json(problem("", str(error)), 500)
    if isinstance(error, HTTPException) and error.code == 413:
        return _json(problem("", "These choices are too long to send. Shorten the text you entered."), 413)
    if isinstance(error, HTTPException) or (
        isinstance(error, ValidationError) and error.title.endswith(("Question", "Request"))
    ):
        return _json(problem("", "The server did not understand this page. Reload it."), 400)
    current_app.logger.exception("Could not answer %s", request.path)
    return _json(problem("", "tbdash failed to work this out. The server's log has the details."), 500)


def _json(content: Mapping[str, Any], status: int = 200) -> Response:
    text = json.dumps(content, allow_nan=False, separators=(",", ":"))
    return Response(text, status, mimetype="application/json")
