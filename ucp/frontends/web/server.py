"""HTTP on the loopback address, for the one browser that knows the token."""

from __future__ import annotations

import asyncio
import json
import logging
import secrets
from pathlib import Path
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, Finish, RequestHandler, stream_request_body

from formalism.diagnostics import UcpError
from ucp.frontends.web.calls import CALLS
from ucp.frontends.web.desk import LARGEST_REQUEST, Desk
from ucp.frontends.web.worker import Job, Worker
from ucp.tools.editing.workspace import described

_LOOPBACK = "127.0.0.1"
_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    # Each picture carries its style. No script runs but our own files, and nothing is fetched from elsewhere.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline';"
    " img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}

logger = logging.getLogger("ucp")


class Server:
    """It listens from when it is made, and answers while `run` runs."""

    def __init__(self, desk: Desk, port: int = 0) -> None:
        try:
            self._sockets = bind_sockets(port, _LOOPBACK)
        except OSError as error:
            raise UcpError(f"port {port}: {error.strerror or error}. --port 0 takes a free one.") from None
        port = self._sockets[0].getsockname()[1]
        self.desk, self.worker, self.token = desk, Worker(), secrets.token_urlsafe(24)
        self.address = f"http://{_LOOPBACK}:{port}/?token={self.token}"
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")}
        self.files = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES}
        self._stopped, self._loop = asyncio.Event(), asyncio.new_event_loop()

    def run(self) -> None:
        try:
            with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
                runner.run(self._serve())
        finally:
            self.worker.close()

    def stop(self) -> None:
        """From another thread."""
        self._loop.call_soon_threadsafe(self._stopped.set)

    async def _serve(self) -> None:
        routes: Any = [(r"/", _Page), (r"/files/([^/]*)/([^/]*)", _File), (r"/api/([^/]*)", _Call), (r".*", _Nothing)]
        application = Application(routes, server=self, log_function=lambda handler: None)  # a log would show the token
        http = HTTPServer(application, max_body_size=LARGEST_REQUEST)
        http.add_sockets(self._sockets)
        try:
            await self._stopped.wait()
        finally:
            http.stop()
            await http.close_all_connections()


@stream_request_body
class _Guarded(RequestHandler):
    """A request is judged by its headers, before any of its body is read."""

    def initialize(self) -> None:
        self.server: Server = self.settings["server"]
        self.body = bytearray()

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def given_token(self) -> bytes:
        return self.request.query_arguments.get("token", [b""])[-1]

    def prepare(self) -> None:
        headers = self.request.headers
        host, length = headers.get("Host", "").lower(), headers.get("Content-Length", "")
        if host not in self.server.hosts:
            self.refuse(403, "the workbench answers only at the address that 'ucp serve' printed")
        if headers.get("Origin", f"http://{host}") != f"http://{host}":
            self.refuse(403, "the workbench answers only its own page")
        if not secrets.compare_digest(self.given_token(), self.server.token.encode()):
            self.refuse(403, "the token is missing or old: open the whole address that 'ucp serve' printed")
        if length.isdecimal() and int(length) > LARGEST_REQUEST:
            self.refuse(413, f"a request may have at most {LARGEST_REQUEST >> 20} MiB")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def refuse(self, status: int, message: str) -> None:
        self.set_status(status)
        self.answer(message.encode(errors="backslashreplace"), "text/plain")
        raise Finish

    def answer(self, content: bytes, kind: str) -> None:
        self.set_header("Content-Type", f"{kind}; charset=utf-8")
        self.write(content)


class _Page(_Guarded):
    def get(self) -> None:
        page = self.server.files["index.html"].read_bytes()
        self.answer(page.replace(b"{token}", self.server.token.encode()), "text/html")


class _File(_Guarded):
    """The token is in the path, where a script's imports keep it."""

    def given_token(self) -> bytes:
        return self.path_args[0].encode()

    def get(self, token: str, name: str) -> None:
        if name not in self.server.files:
            self.refuse(404, "there is no such file")
        path = self.server.files[name]
        self.answer(path.read_bytes(), _TYPES[path.suffix])


class _Nothing(_Guarded):
    def get(self) -> None:
        self.refuse(404, "there is no such page")


class _Call(_Guarded):
    """The page cancels a call by closing its connection."""

    job: Job | None = None

    async def post(self, name: str) -> None:
        if name not in CALLS:
            self.refuse(404, "there is no such call")
        try:
            arguments = json.loads(self.body or b"{}")
        except (ValueError, RecursionError):
            self.refuse(400, "the request is not JSON")
        call, desk = CALLS[name], self.server.desk
        self.job = self.server.worker.submit(lambda: json.dumps(call.run(desk, arguments)), call.can_stop)
        try:
            result = await asyncio.wrap_future(self.job.future)
        except UcpError as error:
            self.refuse(400, described(error))
        except OSError as error:
            self.refuse(400, f"{error.filename}: {error.strerror or error}")
        except Exception as error:  # a fault of ours, or of a user's operator, must not take unsaved work with it
            logger.error("internal error in %s: %r", name, error)
            self.refuse(500, f"internal error: {error!r}. Your changes are still here.")
        if result is not None:
            self.answer(result.encode(), "application/json")

    def on_connection_close(self) -> None:
        super().on_connection_close()
        if self.job:
            self.server.worker.cancel(self.job)
