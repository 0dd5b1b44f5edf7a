"""Who is answered, and what becomes of bad and slow requests."""

import json
import re
import signal
import subprocess
import sys
import threading
import tomllib
import urllib.request
from pathlib import Path

import pytest

from ucp import UcpError
from ucp.frontends.web import desk
from ucp.frontends.web.desk import LARGEST_REQUEST
from ucp.frontends.web.worker import Worker
from ucp.textio.parser import Parser

PROJECT = Path(__file__).parents[3]


def test_every_request_needs_the_token_and_its_own_host_and_origin(client):
    token, port = client.server.token, client.port
    for method, path in ("GET", f"/?token={token}"), ("GET", f"/files/{token}/main.js"), ("POST", client.path("state")):
        assert client.request(method, path).status == 200
        assert client.request(method, path, Host=f"localhost:{port}", Origin=f"http://localhost:{port}").status == 200
        refused = [client.request(method, path.replace(token, wrong)) for wrong in ("", token[:-1], "%C3%A5")]
        refused += [client.request(method, path, Host=host) for host in (f"other.test:{port}", "127.0.0.1:1")]
        refused += [client.request(method, path, Origin=origin) for origin in ("http://other.test", "null")]
        assert [each.status for each in refused] == [403] * 7
        assert not any(token in each.text for each in refused)


def test_the_page_needs_only_its_own_files_and_they_are_package_data(client):
    token = client.server.token
    page = client.request("GET", f"/?token={token}")
    assert "script-src 'self';" in page.headers["Content-Security-Policy"]
    for path in re.findall(r'(?:src|href)="(/[^"]*)', page.text):
        assert client.request("GET", path).status == 200
    for file in client.server.files.values():
        text = file.read_text(encoding="utf-8")
        assert not re.search("https?://|innerHTML", text)
        assert set(re.findall(r'"\./(.*?)"', text)) <= client.server.files.keys()
    assert client.request("GET", f"/files/{token}/..%2Fserver.py").status == 404
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))
    (pattern,) = project["tool"]["setuptools"]["package-data"]["ucp.frontends.web"]
    assert set(Path(desk.__file__).parent.glob(pattern)) == set(client.server.files.values())


def test_a_bad_request_is_told_why(client):
    assert client.request("POST", client.path("parse"), Content_Length=str(LARGEST_REQUEST + 1)).status == 413
    assert client.request("POST", client.path("nothing"), "{}").status == 404
    for body in "{", "[]", "[" * 100_000, '{"text": 1}', '{"text": "a", "desk": 1}', '{"text": "a", "room": -1}', "{}":
        assert client.request("POST", client.path("parse"), body).status == 400
    assert "no word 9" in client.refusal("word", text="Robots work.", start=0, id=9)
    assert "no sentence starts" in client.refusal("word", text="Robots work.", start=3, id=1)
    assert "no text" in client.refusal("step", sentence="")
    assert "no unsaved" in client.refusal("save")


def test_closing_the_connection_breaks_off_a_parse(client, monkeypatch):
    begun, finished, read = threading.Event(), [], Parser.read

    def watched(parser, *arguments):
        for sentence in read(parser, *arguments):
            begun.set()
            yield sentence
        finished.append(sentence.start)

    monkeypatch.setattr(Parser, "read", watched)
    connection = client.send("POST", client.path("parse"), json.dumps({"text": "Robots work.\n" * 100_000}))
    assert begun.wait(200)
    connection.close()
    assert client.parse(text="Robots work.")["sentences"][0]["status"] == "ok"
    assert finished == [0]


def test_a_change_is_never_broken_off_and_a_waiting_call_never_starts():
    worker, begun, go_on = Worker(), threading.Event(), threading.Event()
    saving = worker.submit(lambda: begun.set() or (go_on.wait() and "saved"), can_stop=False)
    waiting = worker.submit(lambda: "parsed", can_stop=True)
    begun.wait()
    worker.cancel(saving)
    worker.cancel(waiting)
    go_on.set()
    assert (saving.future.result(), waiting.future.result()) == ("saved", None)
    worker.close()


def test_a_port_that_is_taken(client):
    with pytest.raises(UcpError, match=f"port {client.port}: .*--port 0"):
        type(client.server)(client.server.desk, client.port)


def test_the_command_prints_its_address_first_and_unsaved_changes_last(tmp_path):
    pytest.importorskip("tornado")
    command = [sys.executable, "-m", "ucp", "serve", "--grammar", "english", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            body = json.dumps({"definition": "gadget noun('thing);"}).encode()
            direct.open(address.replace("/?", "/api/define?"), body).close()
        finally:
            server.send_signal(signal.SIGTERM)
        said = server.communicate()[1]
    assert "not saved" in said and "+gadget noun('thing);" in said and "Traceback" not in said
    assert not list(tmp_path.iterdir())
