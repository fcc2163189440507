"""The output formats, by name."""

from typing import NamedTuple

from lemmahunt.write import cg3, conllu, corrected, jsonl, tabular, tei, vertical
from lemmahunt.write.style import Writer


class Format(NamedTuple):
    writer: Writer
    suffixes: tuple[str, ...] = ()
    """The first is given to new files."""
    head: str = ""
    tail: str = ""
    keeps_encoding: bool = False


FORMATS = {
    "tsv": Format(tabular.write_tsv, (".tsv",)),
    "table": Format(tabular.write_table, (".table",)),
    "conllu": Format(conllu.write_conllu, (".conllu",)),
    "vertical": Format(vertical.write_vertical, (".vrt", ".vert")),
    "jsonl": Format(jsonl.write_jsonl, (".jsonl", ".ndjson", ".json")),
    "tei": Format(tei.write_tei, (".xml", ".tei"), tei.HEAD, tei.TAIL),
    "cg3": Format(cg3.write_cg3, (".cg3", ".cg")),
}
ALIASES = {"vrt": "vertical", "xml": "tei", "cg": "cg3"}
NORMALIZED = "normalized"
"""The name for what `normalize` writes: the input's own format."""
_NORMALIZED = {
    "tokens": Format(tabular.write_pairs),
    "conllu": Format(conllu.write_corrected),
    "vertical": Format(vertical.write_with_norms),
}


def format_for(name: str, input_format: str) -> Format:
    if name == NORMALIZED:
        return _NORMALIZED.get(input_format) or Format(corrected.write_corrected, keeps_encoding=True)
    if name == "tei" and input_format == "xml":
        return FORMATS[name]._replace(head="", tail="")
    return FORMATS[name]
