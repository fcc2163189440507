"""The routes of the page and of the JSON API, which docs/web.md describes."""

import base64
import hashlib
import io
import json
from collections.abc import Collection
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any
from urllib.parse import urlsplit

from flask import Flask, Request, Response, request, send_file
from werkzeug.exceptions import Forbidden, HTTPException, RequestEntityTooLarge

from lemmahunt.apps.explain_svg import NARROWEST, USUAL_WIDTH, WIDEST
from lemmahunt.apps.svg_sheet import STYLE
from lemmahunt.corpus import InputOptions, Settings
from lemmahunt.errors import InputError, LemmahuntError
from lemmahunt.read.formats import READERS
from lemmahunt.web.fields import Fields
from lemmahunt.web.service import PACKED_FACTOR, Service, TooLargeError, Upload
from lemmahunt.write.formats import FORMATS

LIMIT = 1_000_000
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_EXAMPLES = Path(__file__).with_name("examples")
_OPTIONS = ("profile", "input", "field", "id_field", "delimiter", "encoding")
_STYLE_HASH = base64.b64encode(hashlib.sha256(STYLE.encode()).digest()).decode()
_HEADERS = {
    "Content-Security-Policy": f"default-src 'self'; style-src 'self' 'sha256-{_STYLE_HASH}'; "
    "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
}
_SETTINGS = Settings()


def largest_body(limit: int) -> int:
    """The bytes of a request with the largest file, and the numbers of all its corrections."""
    return (PACKED_FACTOR + 1) * limit + 10_000


def _largest_json(limit: int) -> int:
    """Escapes can triple a text."""
    return 3 * limit + 10_000


class _RequestInMemory(Request):
    """Werkzeug would put a large upload into a temporary file."""

    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        return io.BytesIO()


def create_app(
    settings: Settings = _SETTINGS, *, limit: int = LIMIT, hosts: Collection[str] | None = LOOPBACK_NAMES
) -> Flask:
    """The WSGI application, for texts of up to `limit` bytes.

    It answers only under the names in `hosts`, so that no other site can reach it by pointing a name of its own at
    this machine; `None` allows any.
    """
    if settings.model or settings.capitalize_sentences:
        raise InputError("the page explains the analyser's own readings, so it takes no model and adds no capitals")
    app, service = Flask(__name__), Service(settings, limit)
    app.request_class = _RequestInMemory
    app.config.update(MAX_CONTENT_LENGTH=largest_body(limit), MAX_FORM_MEMORY_SIZE=largest_body(limit))
    _add_guards(app, hosts, limit)
    _add_errors(app, limit)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/v1/info")
    def info() -> Response:
        example = _EXAMPLES / f"{settings.lang}.txt"
        return _json(
            version=version("lemmahunt"),
            lang=Path(settings.lang).name,
            limit=limit,
            packed_limit=PACKED_FACTOR * limit,
            profile=service.profile,
            profiles=list(service.profiles),
            glossary=service.glossary(),
            inputs=list(READERS),
            formats=["json", *FORMATS],
            example=example.read_text(encoding="utf-8") if example.parent == _EXAMPLES and example.is_file() else "",
        )

    @app.post("/api/v1/analyze")
    def analyze() -> Response:
        upload, fields = _upload("format")
        format_name = fields.optional_text("format") or "json"
        if format_name == "json":
            return _json(**service.analysis(upload))
        if format_name not in FORMATS:
            raise InputError(f"unknown format '{format_name:.40}'; the formats are json, {', '.join(FORMATS)}")
        data, name = service.download(upload, format_name), f"analysis{FORMATS[format_name].suffixes[0]}"
        return send_file(io.BytesIO(data), "text/plain", as_attachment=True, download_name=name)

    @app.post("/api/v1/correct")
    def correct() -> Response:
        upload, fields = _upload("rejected")
        data, name = service.corrected(upload, fields.numbers("rejected"))
        return send_file(io.BytesIO(data), "application/octet-stream", as_attachment=True, download_name=name)

    @app.post("/api/v1/explain")
    def explain() -> Response:
        fields = Fields.from_json(("word", "context", "tokens", "index", "width", "profile"))
        profile = fields.optional_text("profile")
        width = fields.number("width", NARROWEST, WIDEST, USUAL_WIDTH)
        if "tokens" not in fields and "index" not in fields:
            return _json(**service.explain_word(fields.text("word"), fields.optional_text("context"), width, profile))
        if "word" in fields or "context" in fields:
            raise InputError("give either 'word' and 'context', or 'tokens' and 'index'")
        tokens = fields.texts("tokens")
        return _json(**service.explain_token(tokens, fields.number("index", 0, len(tokens) - 1), width, profile))

    return app


def _upload(own_field: str) -> tuple[Upload, Fields]:
    """The text or file of this request, and all its fields."""
    is_form = request.mimetype == "multipart/form-data"
    known = (own_field, *_OPTIONS)
    fields = Fields(request.form, known) if is_form else Fields.from_json(("text", *known[:-1]))
    given: dict[str, Any] = {name: fields.optional_text(name) for name in _OPTIONS}
    profile, input_format = given.pop("profile"), given.pop("input")
    if not is_form:
        given["encoding"] = "utf-8"
        reading = InputOptions(format=input_format or "text", **given)
        return Upload("text", fields.text("text").encode(), reading, profile), fields
    if [name for name, _ in request.files.items(multi=True)] != ["file"]:
        raise InputError("send one file, in the field 'file'")
    file = request.files["file"]
    return Upload(file.filename or "file", file.read(), InputOptions(format=input_format, **given), profile), fields


def _add_guards(app: Flask, hosts: Collection[str] | None, limit: int) -> None:
    @app.before_request
    def limit_json() -> None:
        if request.is_json:
            request.max_content_length = _largest_json(limit)

    @app.before_request
    def refuse_other_sites() -> None:
        if hosts is not None and urlsplit(f"//{request.host}").hostname not in hosts:
            raise Forbidden(f"this server answers only under the names {', '.join(hosts)}")
        if request.origin and request.origin.partition("://")[2] != request.host:
            raise Forbidden("pages of other sites may not use this server")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _add_errors(app: Flask, limit: int) -> None:
    @app.errorhandler(LemmahuntError)
    def own_error(error: LemmahuntError) -> tuple[Response, int]:
        status = 413 if isinstance(error, TooLargeError) else 400 if isinstance(error, InputError) else 500
        return _json(error=str(error)), status

    @app.errorhandler(RequestEntityTooLarge)
    def too_large(_: RequestEntityTooLarge) -> tuple[Response, int]:
        what, most = ("the text", limit) if request.is_json else ("the upload", PACKED_FACTOR * limit)
        return own_error(TooLargeError(what, most))

    @app.errorhandler(HTTPException)
    def http_error(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
        allowed = [header for header in error.get_headers() if header[0] == "Allow"]
        return _json(error=error.description), error.code or 500, allowed


def _json(**fields: Any) -> Response:
    """Half a surrogate pair, which an uploaded JSON file may hold, becomes its escape again."""
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"))
    return Response(f"{text}\n".encode("utf-8", "backslashreplace"), mimetype="application/json")
