import json
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit


def test_the_server_listens_on_loopback_and_tells_its_limit(server):
    assert urlsplit(server).hostname == "127.0.0.1"
    with closing(HTTPConnection(urlsplit(server).netloc)) as connection:
        connection.request("POST", "/api/v1/analyze", b" " * 4_000_000, {"Content-Type": "application/json"})
        answer = connection.getresponse()
        assert answer.status == 413 and "larger than 1,000,000 bytes" in json.load(answer)["error"]


def test_a_port_in_use_is_named(cli, server):
    port = urlsplit(server).port
    done = cli("serve", "--port", port, timeout=120)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1 and f"port {port}: Address already in use" in done.stderr
