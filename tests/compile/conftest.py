import pytest

from lemmahunt.compile.compilation import Compilation, Sources

FILES = {
    "lexc/xx/root.lexc": "Multichar_Symbols\n+N ! pos NOUN\n+Pl ! feature Number=Plur\n+Link ! atom\n^Up\n"
    "LEXICON Root\nNouns ;\n",
    "lexc/xx/stems/nouns.lexc": 'LEXICON Nouns\nbaba Noun "weight: 3" ;\nab Noun "weight: 4" ;\n',
    "lexc/xx/affixes/nouns.lexc": "LEXICON Noun\n+N:0 # ;\n+N+Pl:^Up # ;\n+Link:0 # ;\n",
    "twolc/xx/alternations.twolc": 'Alphabet a b o %#:0 %^Up:0 ;\nRules\n"Rounding"\na:o <=> _ %^Up: ;\n',
    "grammars/xx/word-formation.txt": "length 2 0 20\nclass First stem +Link\nclass Last stem only +N\n"
    "Start → First → Middle 1\nMiddle → Last → End 1\n",
    "grammars/xx/edits.txt": "set L a b\nfamily swap safe\n{L}{L2} → {L2}{L} 5\n",
}


@pytest.fixture(scope="session")
def write_files():
    def write(folder, files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def compilation(tmp_path, write_files):
    """A tiny language, not yet compiled."""
    return Compilation("xx", Sources.of_language(write_files(tmp_path, FILES), "xx"), tmp_path / "compiled")
