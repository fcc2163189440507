"""Holds a grammar to the paradigms in a file, in both directions.

A line names a lemma, or an entry and its class, and then has cells such as `+Nom+Plur=form form`: all the standard
forms with these tags. A tab or two spaces separate the cells.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.lexicon import Analysis, Lexicon
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.tables import Row, read_lines, shown
from lemmahunt.automata.tagset import tag_names
from lemmahunt.compile.faults import nearest
from lemmahunt.errors import InputError

FILE = "paradigms.txt"


class ParadigmTest(NamedTuple):
    row: Row
    entry: str
    inflection: str
    cells: dict[str, list[str]]

    def failures(self, lexicon: Lexicon) -> Iterator[str]:
        """Each begins with file and line."""
        generated = [
            (form.lower(), analysis)
            for form, analysis in self._generated(lexicon)
            if not (analysis.tags.is_atom or analysis.tags.is_variant or analysis.tags.is_conversion)
        ]
        for tags, forms in self.cells.items():
            place = f"{shown(self.row.path)}:{self.row.line}: {self.entry}{tags}"
            names, wanted = self._names(tags, lexicon), {form.lower() for form in forms}
            cells = [(form, analysis) for form, analysis in generated if names <= set(analysis.tags.names)]
            if (found := {form for form, _ in cells}) != wanted:
                yield f"{place} generates {_listed(found)}; expected {_listed(wanted)}"
            for form in sorted(wanted):
                readings = lexicon.words(form)
                labels = {analysis.labels for other, analysis in cells if other == form}
                if not labels or not labels <= {analysis.labels for analysis in readings}:
                    yield f"{place} is no analysis of {form}, which has {_listed(set(map(lexicon.shown, readings)))}"

    def _generated(self, lexicon: Lexicon) -> list[tuple[str, Analysis]]:
        if not self.inflection:
            return lexicon.paradigm(self.entry)
        paradigms = load_paradigms(lexicon.lang)
        if self.inflection not in paradigms.names:
            raise self.row.fault(f"there is no class {self.inflection}{nearest(self.inflection, paradigms.names)}")
        upper, colon, lower = map(lexicon.tagset.labels, self.entry.replace("0", "").partition(":"))
        spellings = paradigms.spellings(upper, lower if colon else upper, self.inflection)
        return [(form, lexicon.parsed(labels, weight)) for labels, form, weight in spellings]

    def _names(self, tags: str, lexicon: Lexicon) -> set[str]:
        try:
            lexicon.tagset.encode(names := tag_names(tags))
        except InputError as error:
            raise self.row.fault(str(error)) from None
        return set(names)


def read_paradigm_tests(path: Path) -> Iterator[ParadigmTest]:
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.startswith("#"):
            row = Row(re.split(r"\t\s*|  +", line.strip()), path, number)
            head, cells = row.fields[0].split(), [cell.rpartition("=") for cell in row.fields[1:]]
            if len(head) > 2 or not cells or not all(equals for _, equals, _ in cells):
                raise row.fault("expected LEMMA or ENTRY CLASS, and after two spaces each cell as TAGS=FORMS")
            yield ParadigmTest(row, head[0], "".join(head[1:]), {tags: forms.split() for tags, _, forms in cells})


def _listed(texts: set[str]) -> str:
    return ", ".join(sorted(texts)) or "nothing"
