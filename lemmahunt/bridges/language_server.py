"""The Language Server Protocol on standard input and output: diagnostics, quick fixes, and derivations on hover."""

import asyncio
import os
import re
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.metadata import version
from urllib.parse import unquote, urlsplit

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from lemmahunt.apps.check.buffer import Buffer, Finding
from lemmahunt.apps.check.proofreader import Proofreader
from lemmahunt.apps.check.words import INFORMAL, UNKNOWN
from lemmahunt.apps.explain_text import derivation_text
from lemmahunt.errors import LemmahuntError
from lemmahunt.read.records import InputOptions

NAME = "lemmahunt"
ADD_WORD = "lemmahunt.addWord"
_FORMATS = {
    **dict.fromkeys(["markdown", "gfm", "rmd", "quarto", "pandoc"], "markdown"),
    **dict.fromkeys(["latex", "tex", "plaintex"], "latex"),
    "html": "html",
}
"""By the editor's name for a language, for a text whose name and content do not tell."""
_TYPING_PAUSE, _TURN, _FIRST_RESULTS = 0.25, 0.02, 1.0  # seconds


@dataclass
class _Draft:
    """One version of an open document."""

    buffer: Buffer
    findings: list[Finding] = field(default_factory=list)


class _Server:
    def __init__(self, proofreader: Proofreader, reading: InputOptions) -> None:
        self._proofreader, self._reading = proofreader, reading
        # Whole texts, since pygls applies partial changes by Python's line ends, which are more than the protocol's.
        self._server = LanguageServer(NAME, version(NAME), lsp.TextDocumentSyncKind.Full)
        self._drafts: dict[str, _Draft] = {}
        self._checks: dict[str, asyncio.Task[None]] = {}

    def run(self) -> None:
        # pygls sets attributes on its handlers, which a bound method does not take.
        on, fixes = self._server.feature, lsp.CodeActionOptions(code_action_kinds=[lsp.CodeActionKind.QuickFix])
        on(lsp.TEXT_DOCUMENT_DID_OPEN)(lambda params: self._changed(params.text_document.uri, 0))
        on(lsp.TEXT_DOCUMENT_DID_CHANGE)(lambda params: self._changed(params.text_document.uri, _TYPING_PAUSE))
        on(lsp.TEXT_DOCUMENT_DID_SAVE)(lambda params: self._follow_lists())
        on(lsp.TEXT_DOCUMENT_DID_CLOSE)(lambda params: self._closed(params.text_document.uri))
        on(lsp.TEXT_DOCUMENT_CODE_ACTION, fixes)(lambda params: list(self._actions(params)))
        on(lsp.TEXT_DOCUMENT_HOVER)(lambda params: self._hover(params))

        @self._server.command(ADD_WORD)
        def add_word(word: str) -> None:
            try:
                self._proofreader.add_word(word)
            except (LemmahuntError, OSError) as error:
                self._complain(error)
            self._follow_lists()

        # pygls closes the stream that it is given.
        self._server.start_io(stdout=os.fdopen(os.dup(sys.stdout.fileno()), "wb"))

    def _changed(self, uri: str, pause: float) -> None:
        self._forget(uri)
        self._checks[uri] = task = asyncio.create_task(self._check(uri, pause))
        task.add_done_callback(self._finished)

    def _finished(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (error := task.exception()):
            self._complain(error)

    def _closed(self, uri: str) -> None:
        self._forget(uri)
        self._server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))

    def _forget(self, uri: str) -> None:
        self._drafts.pop(uri, None)
        if task := self._checks.pop(uri, None):
            task.cancel()

    def _follow_lists(self) -> None:
        try:
            if self._proofreader.refresh():
                for uri in list(self._checks):
                    self._changed(uri, 0)
        except (LemmahuntError, OSError) as error:
            self._complain(error)

    def _complain(self, error: BaseException) -> None:
        self._server.window_show_message(lsp.ShowMessageParams(lsp.MessageType.Error, f"{NAME}: {error}"))

    def _draft(self, uri: str) -> _Draft:
        if uri not in self._drafts:
            document = self._server.workspace.get_text_document(uri)
            name = unquote(urlsplit(uri).path).rpartition("/")[2]
            plain = _FORMATS.get(document.language_id or "", "text")
            self._drafts[uri] = _Draft(Buffer(document.source, name, self._reading, self._proofreader.lang, plain))
        return self._drafts[uri]

    async def _check(self, uri: str, pause: float) -> None:
        """Gives way between paragraphs, so that a long text blocks no request and a keystroke can cancel it."""
        await asyncio.sleep(pause)
        self._follow_lists()
        await asyncio.sleep(0)
        draft, started = self._draft(uri), time.monotonic()
        turn_ends, wait = started + _TURN, _FIRST_RESULTS
        for passage in draft.buffer.passages:
            draft.findings += draft.buffer.findings(passage, self._proofreader.check)
            if time.monotonic() > turn_ends:
                if time.monotonic() > started + wait:
                    self._publish(uri, draft)
                    wait *= 2
                await asyncio.sleep(0.001)
                turn_ends = time.monotonic() + _TURN
        self._publish(uri, draft)

    def _publish(self, uri: str, draft: _Draft) -> None:
        buffer = draft.buffer
        diagnostics = [self._diagnostic(buffer, finding) for finding in draft.findings]
        if buffer.problem:
            line, problem = buffer.problem
            place, message = lsp.Position(line, 0), f"not checked from here on: {problem}"
            severity = lsp.DiagnosticSeverity.Information
            diagnostics.append(lsp.Diagnostic(lsp.Range(place, place), message, severity, "unreadable", source=NAME))
        number = self._server.workspace.get_text_document(uri).version
        self._server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, diagnostics, number))

    def _diagnostic(self, buffer: Buffer, finding: Finding) -> lsp.Diagnostic:
        kind, suggestions = finding.fault.kind, ", ".join(finding.fault.suggestions)
        return lsp.Diagnostic(
            self._range(buffer, finding.start, finding.end),
            f"{finding.word} → {suggestions}" if suggestions else f"{finding.word}: {kind}",
            lsp.DiagnosticSeverity.Information if kind in (UNKNOWN, INFORMAL) else lsp.DiagnosticSeverity.Warning,
            kind,
            source=NAME,
        )

    def _actions(self, params: lsp.CodeActionParams) -> Iterator[lsp.CodeAction]:
        uri, fix = params.text_document.uri, lsp.CodeActionKind.QuickFix
        if uri not in self._checks or params.context.only and fix not in params.context.only:
            return
        buffer = self._draft(uri).buffer
        first, last = self._offset(buffer, params.range.start), self._offset(buffer, params.range.end)
        for passage in buffer.passages_between(first, last):
            for finding in buffer.findings(passage, self._proofreader.check):
                if finding.end < first or finding.start > last:
                    continue
                mended = [self._diagnostic(buffer, finding)]
                for rank, word in enumerate(finding.fault.suggestions):
                    if steps := buffer.replacement(finding, word):
                        edits = [lsp.TextEdit(self._range(buffer, start, end), new) for start, end, new, _ in steps]
                        edit = lsp.WorkspaceEdit(changes={uri: edits})
                        yield lsp.CodeAction(f"{finding.word} → {word}", fix, mended, is_preferred=not rank, edit=edit)
                if " " not in finding.word:
                    title = f"Add '{finding.word}' to my words"
                    yield lsp.CodeAction(
                        title, fix, mended, command=lsp.Command(title, ADD_WORD, arguments=[finding.word])
                    )

    def _hover(self, params: lsp.HoverParams) -> lsp.Hover | None:
        if params.text_document.uri not in self._checks:
            return None
        buffer = self._draft(params.text_document.uri).buffer
        if not (found := self._proofreader.derivation_at(buffer, self._offset(buffer, params.position))):
            return None
        derivation, start, end = found
        text, kind = derivation_text(derivation), lsp.MarkupKind.PlainText
        able = self._server.client_capabilities.text_document
        if able and able.hover and lsp.MarkupKind.Markdown in (able.hover.content_format or ()):
            fence = "```" + max(re.findall("`+", text), key=len, default="")  # longer than any in the user's word
            text, kind = f"{fence}text\n{text}{fence}", lsp.MarkupKind.Markdown
        return lsp.Hover(lsp.MarkupContent(kind, text), self._range(buffer, start, end))

    def _range(self, buffer: Buffer, start: int, end: int) -> lsp.Range:
        return lsp.Range(self._position(buffer, start), self._position(buffer, end))

    def _position(self, buffer: Buffer, offset: int) -> lsp.Position:
        line = buffer.line_of(offset)
        before = buffer.text[buffer.line_starts[line] : offset]
        return lsp.Position(line, self._server.workspace.position_codec.client_num_units(before))

    def _offset(self, buffer: Buffer, position: lsp.Position) -> int:
        """Columns count UTF-16 units, unless the editor has asked for others."""
        if position.line >= len(buffer.line_starts):
            return len(buffer.text)
        offset, left = buffer.line_starts[position.line], position.character
        while left > 0 and (letter := buffer.text[offset : offset + 1]) not in ("", "\r", "\n"):
            left -= self._server.workspace.position_codec.client_num_units(letter)
            offset += 1
        return offset


def serve(proofreader: Proofreader, reading: InputOptions) -> None:
    """Answer one editor until it says goodbye or closes the pipe."""
    _Server(proofreader, reading).run()
