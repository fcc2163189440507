"""`serve`: the local web page."""

import argparse
import ipaddress
import logging
import os
import socket
import sys
import webbrowser
from threading import Thread

from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError

EXAMPLE = "lemmahunt-fst serve --port 8080 --words my-words.tsv"
_MEGABYTE = 1_000_000
_READ_BEFORE_REFUSING = 64 * _MEGABYTE
"""Up to here a request that is too large gets the API's own error; beyond, the server cuts it off."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="address to listen on (default: 127.0.0.1)"
    )
    parser.add_argument("--port", type=_port, default=8765, metavar="N", help="0 takes a free one (default: 8765)")
    parser.add_argument(
        "--limit", type=flags.positive, default=1, metavar="MB", help="size of the largest text (default: 1)"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    for add in (flags.add_lang, flags.add_words, flags.add_profile, flags.add_threshold):
        add(parser)


def run(options: argparse.Namespace) -> int:
    from waitress.server import create_server

    from lemmahunt.corpus import Settings
    from lemmahunt.web.app import LOOPBACK_NAMES, create_app, largest_body

    with _listening(options.host, options.port) as listener:
        host, port = listener.getsockname()[:2]
        is_private, limit = ipaddress.ip_address(host).is_loopback, options.limit * _MEGABYTE
        app = create_app(
            Settings(lang=options.lang, threshold=options.threshold, user_words=options.words, profile=options.profile),
            limit=limit,
            hosts=list(dict.fromkeys([*LOOPBACK_NAMES, host, options.host.lower()])) if is_private else None,
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests that wait their turn are no fault
        most = largest_body(limit) + _READ_BEFORE_REFUSING
        # Waitress would keep a large upload or answer in a temporary file.
        server = create_server(
            app, sockets=[listener], max_request_body_size=most, inbuf_overflow=most, outbuf_overflow=sys.maxsize
        )
        address = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
        if not is_private:
            print("warning: the server has no login, so all who can reach this machine can use it", file=sys.stderr)
        print(address, flush=True)
        print("The page is ready at this address. Ctrl+C stops the server.", file=sys.stderr)
        if not options.no_browser and sys.stdout.isatty() and _has_desktop():
            Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
    return 0


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}; try another --port or --host") from None


def _has_desktop() -> bool:
    """Without one, Python would start a text browser in this terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"'{text}' is not a port from 0 to 65535")
    return int(text)
