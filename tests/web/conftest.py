import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from lemmahunt.apps.lexical_entry import LexicalEntries
from lemmahunt.web import create_app

CHROMIUM_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage"""


@pytest.fixture(scope="session")
def client():
    return create_app(limit=20_000).test_client()


@pytest.fixture(scope="session")
def entry_of():
    entries = LexicalEntries()
    return lambda word, context=None: entries.entry(entries.explainer.explain(word, context))


@contextmanager
def serving(*flags):
    command = [sys.executable, "-m", "lemmahunt", "serve", "--port", "0", *map(str, flags)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, "the server did not start"
            yield address
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of the real program, with one correction of a user's own."""
    words = tmp_path_factory.mktemp("serve") / "words.tsv"
    words.write_text("xqzhaus → Haus\n", encoding="utf-8")
    with serving("--words", words) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not driver:
        pytest.skip("needs chromium and chromedriver")
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in CHROMIUM_FLAGS.split() + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser
