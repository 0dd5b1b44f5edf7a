"""A client that speaks the protocol to the real command."""

import json
import queue
import re
import subprocess
import sys
import threading
from itertools import count
from pathlib import Path

import pytest

_PATIENCE = 60


class Client:
    def __init__(self, grammar, capabilities):
        command = [sys.executable, "-m", "ucp", "lsp", "--grammar", str(grammar)]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.texts, self.published, self.notices = {}, {}, []
        self._messages, self._numbers = queue.Queue(), count(1)
        threading.Thread(target=self._read, daemon=True).start()
        self.capabilities = self.request("initialize", capabilities=capabilities)["capabilities"]
        self.notify("initialized")

    def notify(self, method, **params):
        self._write({"method": method, "params": params})

    def request(self, method, **params):
        self._write({"id": (number := next(self._numbers)), "method": method, "params": params or None})
        while (message := self._receive()).get("id") != number:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, path, text=None):
        self.texts[path] = path.read_text("utf-8") if text is None else text
        item = {"uri": path.as_uri(), "languageId": "", "version": next(self._numbers), "text": self.texts[path]}
        self.published.pop(path.as_uri(), None)
        self.notify("textDocument/didOpen", textDocument=item)
        return path

    def replace(self, path, old, new):
        """Type over the first `old`."""
        start, end = self.place(path, f"‸{old}"), self.place(path, f"{old}‸")
        self.texts[path] = self.texts[path].replace(old, new, 1)
        self.published.pop(path.as_uri(), None)
        document = {"uri": path.as_uri(), "version": next(self._numbers)}
        change = {"range": {"start": start, "end": end}, "text": new}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[change])

    def close(self, path):
        del self.texts[path]
        self.notify("textDocument/didClose", textDocument={"uri": path.as_uri()})

    def ask(self, method, path, marked, **params):
        """`marked` is a piece of the text, with ‸ for the cursor."""
        document, position = {"uri": path.as_uri()}, self.place(path, marked)
        return self.request(f"textDocument/{method}", textDocument=document, position=position, **params)

    def place(self, path, marked):
        text = self.texts[path]
        lines = re.split(r"\r\n?|\n", text[: text.index(marked.replace("‸", "")) + marked.index("‸")])
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(self._codec)) // len("a".encode(self._codec))}

    def covered(self, path, span):
        """The text in a range of one line."""
        line = re.split(r"\r\n?|\n", self.texts.get(path) or path.read_text("utf-8"))[span["start"]["line"]]
        start, end = (span[end]["character"] * len("a".encode(self._codec)) for end in ("start", "end"))
        return line.encode(self._codec)[start:end].decode(self._codec)

    def located(self, locations):
        paths = ((Path(each["uri"].removeprefix("file://")), each["range"]) for each in locations)
        return [(path.name, span["start"]["line"] + 1, self.covered(path, span)) for path, span in paths]

    def faults(self, path, having=None):
        """Wait for a message with the words `having`, or without them for a file with no faults."""

        def arrived(found):
            return found == [] if having is None else any(having in each["message"] for each in found or ())

        while not arrived(self.published.get(path.as_uri())):
            self._receive()
        return [(self.covered(path, each["range"]), each["message"]) for each in self.published[path.as_uri()]]

    def end(self):
        self.request("shutdown")
        self._write({"method": "exit"})
        return self.process.wait(_PATIENCE)

    @property
    def _codec(self):
        return {"utf-16": "utf-16-le", "utf-8": "utf-8"}[self.capabilities["positionEncoding"]]

    def _write(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def _read(self):
        while header := self.process.stdout.readline():
            while self.process.stdout.readline().strip():
                pass
            self._messages.put(json.loads(self.process.stdout.read(int(header.split()[1]))))
        self._messages.put(None)

    def _receive(self):
        try:
            message = self._messages.get(timeout=_PATIENCE)
        except queue.Empty:
            pytest.fail(f"the server has said nothing more than {self.published}")
        assert message, "the server has ended"
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message:
            self.notices.append(message)
        return message


@pytest.fixture(scope="module")
def start_server():
    clients = []

    def start(grammar, **capabilities):
        clients.append(Client(grammar, capabilities))
        return clients[-1]

    yield start
    for client in clients:
        client.process.kill()
        client.process.communicate()
