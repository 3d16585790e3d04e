"""The Reconciliation API 0.2 over HTTP."""

import contextlib
import socket
from collections.abc import Callable, Mapping

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from alignment.exchange.statement import scheme_of
from alignment.model import aat
from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.model.relation import SKOS
from alignment.review.open_workspace import OpenWorkspace
from alignment.service import queries
from alignment.service.entities import ANY, PROPERTIES, Entities, Json
from alignment.service.queries import BadRequest
from alignment.service.reconciler import Reconciler

_SUGGESTED = ("entity", "type", "property")
_MOST_DEFAULT_TYPES = 30


def serve(
    workspace: OpenWorkspace, name: str, lang: str, host: str, port: int, announce: Callable[[str], None]
) -> None:
    """Answer until interrupted. `announce` gets the service's URL once it is ready."""
    reconciler = Reconciler(workspace, name, lang)
    _listen(host, port).close()  # a taken port is reported before the wait for the model
    reconciler.warm()
    with _listen(host, port) as listener, contextlib.suppress(KeyboardInterrupt):
        announce(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
        uvicorn.Server(uvicorn.Config(application(reconciler), log_level="warning")).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise AlignmentError(Notice("cannot-listen", host=host, port=port, cause=error.strerror)) from error


def application(reconciler: Reconciler) -> Starlette:
    def answer(fields: Mapping[str, str], request: Request) -> Json:
        if "queries" in fields:
            return reconciler.reconcile(queries.batch(fields["queries"]))
        if "extend" in fields:
            return reconciler.entities.extend(*queries.extension(fields["extend"]))
        if request.method == "POST" and fields:
            raise BadRequest("Send a form with the field “queries” or “extend”.")
        return _manifest(reconciler.entities, str(request.base_url).rstrip("/"))

    async def root(request: Request) -> Response:
        fields = {**request.query_params, **(await _form(request) if request.method == "POST" else {})}
        return JSONResponse(await run_in_threadpool(answer, fields, request))

    def suggest(request: Request) -> Response:
        kind, fields = request.path_params["kind"], request.query_params
        if kind not in _SUGGESTED:
            raise HTTPException(404)
        prefix = queries.short(fields.get("prefix", ""), "“prefix”")
        return JSONResponse(reconciler.suggest(kind, prefix, queries.number(fields.get("cursor") or "0", "cursor")))

    def properties(request: Request) -> Response:
        limit = queries.number(request.query_params.get("limit") or str(len(PROPERTIES)), "limit")
        offered = [{"id": key, "name": name} for key, name in PROPERTIES.items()]
        return JSONResponse({"type": request.query_params.get("type", ANY["id"]), "properties": offered[:limit]})

    def preview(request: Request) -> Response:
        policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
        return HTMLResponse(reconciler.entities.page(request.query_params.get("id", "")), headers=policy)

    return Starlette(
        routes=[
            Route("/", root, methods=["GET", "POST"]),
            Route("/suggest/{kind}", suggest),
            Route("/properties", properties),
            Route("/preview", preview),
        ],
        middleware=[
            Middleware(CORSMiddleware, allow_origins=["*"], allow_methods=["GET", "POST"], allow_headers=["*"])
        ],
        exception_handlers={AlignmentError: _refusal, HTTPException: _refusal},
    )


async def _form(request: Request) -> dict[str, str]:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > queries.MOST_BYTES:
            raise BadRequest(f"The request is over {queries.MOST_BYTES:,} bytes. Send smaller batches.", 413)

    async def again() -> Json:
        return {"type": "http.request", "body": bytes(body)}

    async with Request(request.scope, again).form(max_files=0) as form:
        if body and not form:
            raise BadRequest("Send the JSON as the form field “queries” or “extend”, not as the body itself.", 415)
        return {key: str(value) for key, value in form.items()}


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status, message = error.status_code, f"{error.detail.rstrip('.')}. The service is at {request.base_url}"
    else:
        status, message = error.status if isinstance(error, BadRequest) else 503, _worded(error)
    return JSONResponse({"status": "error", "message": message}, status)


def _worded(error: Exception) -> str:
    """Whoever reads it has started the service from a terminal."""
    return error.worded("command") if isinstance(error, AlignmentError) else str(error)


def _manifest(entities: Entities, url: str) -> Json:
    preview = url + "/preview?id={{id}}"
    language = {"name": "language", "label": "Language", "type": "text", "default": ""}
    return {
        "versions": ["0.2"],
        "name": f"{entities.title} (alignment workbench)",
        "identifierSpace": entities.namespace or scheme_of(entities.vocabulary),
        "schemaSpace": SKOS,
        "defaultTypes": [ANY, *map(entities.named, entities.tops[:_MOST_DEFAULT_TYPES])],
        "view": {"url": aat.page_url("{{id}}") if entities.is_aat else preview},
        "preview": {"url": preview, "width": 430, "height": 260},
        "suggest": {kind: {"service_url": url, "service_path": f"/suggest/{kind}"} for kind in _SUGGESTED},
        "extend": {
            "propose_properties": {"service_url": url, "service_path": "/properties"},
            "property_settings": [language | {"help_text": "A tag such as nl, for labels and notes."}],
        },
    }
