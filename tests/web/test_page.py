"""The page in real Chromium, against the real program."""

import shutil
import time
import zipfile
from pathlib import Path

import pytest

ESCAPE, RIGHT, ENTER = "\ue00c", "\ue014", "\ue007"


def eventually(probe):
    deadline = time.monotonic() + 120
    while not (found := probe()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


class Page:
    def __init__(self, browser):
        self.browser = browser
        self.run = browser.execute_script

    def __getitem__(self, selector):
        return eventually(lambda: self.browser.find_elements("css selector", selector))[0]

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])].map((n) => n.textContent)", selector)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def analyze(self, text):
        self.run("document.getElementById('text').value = arguments[0]", text)
        self["#analyze"].click()
        return self["#result:not([hidden])"]

    def explain(self, form):
        self.browser.find_elements("css selector", ".form")[self.texts(".form").index(form)].click()
        eventually(lambda: self.texts("#picture title") == [f"Derivation of {form}"])
        return self.texts("#picture text")


@pytest.fixture
def page(browser, server, tmp_path):
    page = Page(browser)
    page.resize(1280, 900)
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    browser.get(server)
    yield page
    # A script error, or anything that the content security policy blocks, would be logged.
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def downloaded(path):
    return eventually(lambda: path.exists() and path.read_text(encoding="utf-8"))


def test_the_example_is_marked_counted_explained_and_saved(page, server, tmp_path):
    page["#example:not([hidden])"].click()
    assert page["#result:not([hidden])"].is_displayed()
    for mark, form in ("correction", "daß"), ("compound", "Treppenhaus"), ("gender", "Hausmeister*innen"):
        assert form in page.texts(f".form.{mark}")
    assert "knows" in page.texts(".form.foreign") and "Müllsäcke" in page.texts(".norm")
    assert page.texts("#totals dd")[0] == str(len(page.texts(".token")))
    assert "old-spelling" in page.texts("#errors th") and "NN noun" in page.texts("#word_classes th")

    assert {"müllsäkke → Müllsäcke", "Müll=sä-cke"} <= set(page.explain("müllsäkke"))
    assert {"Dative", "Plural", "Müllsäcken", "NN noun"} <= set(page.texts("#picture text"))
    assert "Müllsack" in page.texts(".lemma") and "Müll + Sack" in page.texts(".parts")
    assert "APPRARTpreposition fused with an article zum" in page.texts("#tags dl div")
    page.explain("lag")
    assert {"Present", "Past"} <= set(page.texts("#tables caption")) and "Indicative" in page.texts("#tables th")
    page.explain("müllsäkke")
    assert page["#picture .paper"].value_of_css_property("fill") == "rgb(255, 255, 255)"
    for selector in "#save", "[data-format=tsv]", "[data-format=conllu]":
        page[selector].click()
    assert downloaded(tmp_path / "müllsäkke.svg").startswith("<svg")
    assert "müllsäkke\tMüllsäcke\tMüllsack\tNN" in downloaded(tmp_path / "analysis.tsv")
    assert "CorrectForm=Müllsäcke" in downloaded(tmp_path / "analysis.conllu")
    loaded = page.run("return performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert loaded and all(address.startswith(server) for address in loaded)


def test_markup_in_a_text_or_a_file_name_stays_text(page, tmp_path):
    script, image = "<script>window.ran=1</script>", "<img src=x onerror=window.ran=1>"
    literal = '<img src="x" onerror="window.ran=1">'
    page.analyze(text := f"Hallo {script} {image} {literal}")
    # Where tokens end is the tokenizer's matter, and a literal holds spaces.
    assert "".join(page.texts(".form")).replace(" ", "") == text.replace(" ", "")
    page.explain("<script>")
    page.explain(literal)
    page.analyze(f"{literal} zimlich <i>gut")
    assert page.texts("#corrections .line") == [f"{literal} zimlich ziemlich <i>gut"]
    (path := tmp_path / f"{image}.tokens").write_text(f"{script}\n{image}\n", encoding="utf-8")
    page["#file"].send_keys(str(path))
    eventually(lambda: page.texts("#result-name") == [f"{image}.tokens, read as tokens in utf-8"])
    assert page.explain(script)[0] == script
    assert page.run("return [window.ran, document.querySelectorAll('main script, main img').length]") == [None, 0]


def test_a_document_comes_back_with_the_accepted_corrections(page, tmp_path):
    path = shutil.copy(Path(__file__).parents[1] / "documents/files/pandoc.docx", tmp_path / "brief.docx")
    page["#file"].send_keys(str(path))
    assert page["#review:not([hidden])"].is_displayed()
    path.write_bytes(b"changed on the disk")
    typed = page.texts("#corrections del")
    page["#reject-all"].click()
    page[f"#corrections li:nth-child({typed.index('zimlich') + 1}) .accept input"].click()
    assert page["#tally"].text == f"1 of {len(typed)} accepted"
    assert page.texts(".token.rejected .form") == [word for word in typed if word != "zimlich"]
    page["#corrected"].click()
    eventually((saved := tmp_path / "brief.corrected.docx").exists)
    with zipfile.ZipFile(saved) as archive:
        body = archive.read("word/document.xml").decode()
    assert "ziemlich" in body and "Überaschung" in body


def test_another_profile_joins_words_and_keeps_the_decisions(page, tmp_path):
    page.analyze("Wir kaufen Hunde futter. Es ist zimlich teuer.")
    assert page.texts("#corrections del") == ["futter", "zimlich"]
    page["#corrections li:last-child .reject input"].click()
    page["#profile option[value=learner]"].click()
    eventually(lambda: page.texts("#corrections del") == ["Hunde futter", "zimlich"])
    assert page.explain("Hunde futter")[0] == "Hunde futter → Hundefutter"
    page["#corrected"].click()
    assert downloaded(tmp_path / "text.corrected.txt") == "Wir kaufen Hundefutter. Es ist zimlich teuer."


def test_a_table_is_read_once_its_field_is_named(page, tmp_path):
    (path := tmp_path / "posts.csv").write_bytes("von;beitrag\nich;Mein xqzhaus ist schön\n".encode("cp1252"))
    page["#file"].send_keys(str(path))
    assert "posts.csv" in page["#problem:not(:empty)"].text
    page["[name=field]"].send_keys("beitrag", ENTER)
    assert page[".norm"].text == "Haus"  # from the server's --words
    assert page["#result-name"].text == "posts.csv, read as csv in cp1252"
    assert page.texts(".form") == ["Mein", "xqzhaus", "ist", "schön"] and not page["#problem"].is_displayed()


def test_too_much_and_too_little_are_told(page, tmp_path):
    page["#analyze"].click()
    eventually(lambda: "no words" in page["#status"].text)
    (path := tmp_path / "large.txt").write_bytes(b"a " * 500_001)
    page["#file"].send_keys(str(path))
    assert "large.txt is larger than 1,000,000 bytes" in page["#problem:not(:empty)"].text
    assert page["#limits"].text == "Up to 1 MB of text, in a PDF or Office file of up to 10 MB."


def test_a_long_text_comes_in_pieces(page):
    page.analyze("Das ist gut.\n" * 501)
    assert len(page.texts(".token")) == 2000
    page["#more"].click()
    assert len(page.texts(".token")) == 2004 and not page["#more"].is_displayed()


def test_the_keyboard_reaches_every_word(page):
    page.analyze("Ein Haus")
    page[".token"].send_keys(RIGHT)
    page.browser.switch_to.active_element.send_keys(ENTER)
    assert page["#picture title"].get_attribute("textContent") == "Derivation of Haus"
    page.browser.switch_to.active_element.send_keys(ESCAPE)
    assert page.texts("#picture svg") == []


def test_nothing_sticks_out_on_a_phone(page):
    page.resize(360, 740)
    words = ["Unfreundlichkeitsbeauftragtenverwaltungsgebeude", "seit", "https://example.org/" + "lang" * 30]
    page.analyze("{}: ihr {} hier {}".format(*words))
    for word in words:
        page.explain(word)
        outside = page.run(
            """const picture = document.querySelector("#picture svg"), { right } = picture.getBoundingClientRect();
            const parts = [...picture.querySelectorAll("text, g rect")];
            return parts.filter((part) => part.getBoundingClientRect().right > right).map((part) => part.outerHTML)"""
        )
        assert outside == [] and 280 <= int(page["#picture svg"].get_dom_attribute("width")) <= 360
        assert page.run("return document.documentElement.scrollWidth") <= 360
        page["#close"].click()
