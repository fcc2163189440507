"""Context rules are read when the program starts. The build reads them too, so that it is the one to name a fault."""

from lemmahunt.automata.tagset import Tag, Tagset
from lemmahunt.choose.chooser import GRAMMAR_FILE, read_rules
from lemmahunt.compile.compilation import Compilation


def check_context_rules(compilation: Compilation) -> None:
    read_rules(compilation.table(GRAMMAR_FILE), Tagset([Tag(*fields) for fields in compilation.read_json("tags.json")]))
