import http.client
import json
import threading
from urllib.parse import urlsplit

import pytest

from ucp.frontends.web.desk import Desk
from ucp.tools.stepping.session import Session


class Refused(Exception):
    pass


class Client:
    """Talks to a server that runs in a thread. An attribute that it lacks is a call of the page."""

    def __init__(self, server):
        self.server, self.port = server, urlsplit(server.address).port

    def send(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=240)
        connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
        return connection

    def request(self, *arguments, **headers):
        connection = self.send(*arguments, **headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def path(self, call):
        return f"/api/{call}?token={self.server.token}"

    def refusal(self, call, /, **arguments):
        with pytest.raises(Refused) as caught:
            getattr(self, call)(**arguments)
        assert caught.value.args[0] == 400
        return caught.value.args[1]

    def __getattr__(self, call):
        def ask(**arguments):
            response = self.request("POST", self.path(call), json.dumps(arguments))
            if response.status != 200:
                raise Refused(response.status, response.text)
            return json.loads(response.text)

        return ask


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts a server for a grammar, in an empty working folder."""
    pytest.importorskip("tornado")
    from ucp.frontends.web.server import Server

    monkeypatch.chdir(tmp_path)
    started = []

    def start(grammar="english", **settings):
        server = Server(Desk(Session(grammar, **settings)))
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        started.append((server, thread))
        return Client(server)

    yield start
    for server, thread in started:
        server.stop()
        thread.join()


@pytest.fixture
def client(serve):
    return serve()
