"""Measures the readers: `python benchmarks/documents.py`.

usual      CPU time and peak memory of a command on a document of each format, and on one ten times as long
awkward    CPU time of reading sources that are made to be slow, at two lengths
"""

import argparse
import io
import json
import logging
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import prose_lines
from lemmahunt.read.records import InputOptions

FILES = Path(__file__).parents[1] / "tests" / "documents" / "files"
AWKWARD = {
    "markdown": [
        "[",
        "[a](",
        "![",
        "*a ",
        "`",
        "a`` `",
        "$a ",
        "<a ",
        "> ",
        "- ",
        "|a",
        "&",
        "[^",
        "{#",
        "\\",
        "a\n: ",
    ],
    "html": ["<", "<a ", "<a b='", "<b>", "</b>", "<p>", "<!--", "&", "<li><ul>", "<td>a", "<i>a</i>", "<script>"],
    "latex": [
        "{",
        "$a ",
        "\\(",
        "\\[",
        "\\x{",
        "\\x[",
        "\\label{",
        "\\item[",
        "\\verb|",
        "\\begin{a}",
        "%",
        '\\"a',
        " ",
    ],
    "mixed": ["<a ", '<a "', "$a ", "\\x{", "&a", "<!--"],
    "json": ['"a",', '{"text":"a"},'],
    "vtt": ["<a ", "1:1", "\n00:01.0 --> 00:02.0\na", "{\\", " "],
    "whatsapp": ["<", " ", "a.b (", "\u200e"],
    "xml": ['<p a{n}="1"/>', "<hi>a</hi>", "<![CDATA[a]]>"],
}
FRAMES = {
    "json": '[{}"a"]',
    "vtt": "WEBVTT\n\n00:01.0 --> 00:02.0\n{}",
    "whatsapp": "1.1.21, 14:05 - A: {}a",
    "xml": "<p>{}</p>",
}


def with_body(name: str, part: str, start: str, body: str) -> bytes:
    with zipfile.ZipFile(FILES / name) as old, zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.namelist():
            content = old.read(member)
            new.writestr(
                member, content.replace(start.encode(), (start + body).encode()) if member == part else content
            )
    return data.getvalue()


def documents(lines: list[str]) -> Iterator[tuple[str, bytes]]:
    import pypdfium2

    def each(form: str, texts: list[str]) -> str:
        return "".join(form.format(text[:30], text[30:]) for text in texts)

    xml = [escape(line).replace("&", "+") for line in lines]
    yield "a.txt", each("{}{}\n", lines).encode()
    yield "a.md", each("**{}**{} `x`\n\n", lines).encode()
    yield "a.html", each("<p><b>{}</b>{} &auml;\n", xml).encode()
    yield "a.tex", each("\\emph{{{}}}{} $x$\n\n", [line.translate(dict.fromkeys(b"\\{}$%")) for line in lines]).encode()
    yield "a.srt", each("1\n00:00:01,000 --> 00:00:02,000\n<i>{}</i>{}\n\n", xml).encode()
    yield "a.json", json.dumps([{"text": line} for line in lines], indent=1).encode()
    runs = each("<w:p><w:r><w:rPr><w:b/></w:rPr><w:t>{}</w:t></w:r><w:r><w:t>{}</w:t></w:r></w:p>", xml)
    yield "a.docx", with_body("pandoc.docx", "word/document.xml", "<w:body>", runs)
    spans = each("<text:p><text:span>{}</text:span>{}</text:p>", xml)
    yield "a.odt", with_body("pandoc.odt", "content.xml", "<office:text>", spans)
    rows = each('<row><c t="inlineStr"><is><t>{}{}</t></is></c><c><v>1</v></c></row>', xml)
    yield "a.xlsx", with_body("libreoffice.xlsx", "xl/worksheets/sheet1.xml", "<sheetData>", rows)
    pdf, page = pypdfium2.PdfDocument.new(), pypdfium2.PdfDocument(FILES / "libreoffice.pdf")
    pdf.import_pages(page, [0] * (sum(map(len, lines)) // 700))
    pdf.save(data := io.BytesIO())
    yield "a.pdf", data.getvalue()


def usual(options: argparse.Namespace) -> None:
    lines = options.text.read_text(encoding="utf-8").split("\n")[: options.lines]
    print(f"{sum(len(line.split()) for line in lines):,} words, and ten times as many: CPU s, peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for (name, short), (_, long) in zip(documents(lines), documents(10 * lines), strict=True):
            figures = []
            for data in short, long:
                Path(folder, name).write_bytes(data)
                command = [sys.executable, "-m", "lemmahunt", *options.command.split(), name, "-o", "out"]
                _, status, used = os.wait4(subprocess.Popen(command, cwd=folder).pid, 0)
                assert os.waitstatus_to_exitcode(status) < 2
                figures.append(f"{used.ru_utime + used.ru_stime:6.1f} {used.ru_maxrss // 1024:5}")
            print(f"{name:8}", *figures, flush=True)


def awkward(options: argparse.Namespace) -> None:
    logging.disable()
    for format, units in AWKWARD.items():
        for unit in units:
            seconds = []
            for size in options.size, 10 * options.size:
                body = "".join(unit.replace("{n}", str(n)) for n in range(size // len(unit)))
                source = FRAMES.get(format, "{}").format(body.replace("/><p", ""))
                start = time.process_time()
                with suppress(InputError):
                    sum(1 for _ in prose_lines(InputFile(source, InputOptions(format=format))))
                seconds.append(time.process_time() - start)
            print(f"{format:9}{unit[:20]!r:26}{seconds[0]:6.2f}{seconds[1]:7.2f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    tasks = parser.add_subparsers(required=True)
    (task := tasks.add_parser("usual")).set_defaults(run=usual)
    task.add_argument("text", type=Path, help="a paragraph a line")
    task.add_argument("--lines", type=int, default=1000)
    task.add_argument("--command", default="normalize")
    (task := tasks.add_parser("awkward")).set_defaults(run=awkward)
    task.add_argument("--size", type=int, default=20_000, help="characters of the shorter source")
    arguments = parser.parse_args()
    arguments.run(arguments)
