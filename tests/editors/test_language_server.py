"""What an editor's own tests cannot see: the end of a session, and a client that asks for no extras."""

import json
import subprocess
import sys

import pytest

pytest.importorskip("pygls")


def test_an_unsaved_text_is_checked_and_the_server_ends_cleanly(tmp_path):
    command = [sys.executable, "-m", "lemmahunt", "lsp", "--stdio", "--orthography", "swiss", "-p", tmp_path / "own"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:

        def send(method, params=None, **more):
            body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()

        def answer():
            headers = dict(line.split(b":") for line in iter(server.stdout.readline, b"\r\n"))
            return json.loads(server.stdout.read(int(headers[b"Content-Length"])))

        send("initialize", {"processId": None, "rootUri": None, "capabilities": {}}, id=1)
        assert answer()["result"]["capabilities"]["hoverProvider"]
        text = {"uri": "untitled:1", "languageId": "markdown", "version": 1, "text": "🙂 `xqz` Straße"}
        send("textDocument/didOpen", {"textDocument": text})
        [found] = answer()["params"]["diagnostics"]
        assert (found["range"]["start"]["character"], found["message"]) == (9, "Straße → Strasse")
        send("textDocument/didClose", {"textDocument": {"uri": text["uri"]}})
        assert answer()["params"]["diagnostics"] == []
        send("shutdown", id=2)
        assert answer()["id"] == 2
        send("exit")
        assert (server.wait(60), server.stderr.read()) == (0, b"")
