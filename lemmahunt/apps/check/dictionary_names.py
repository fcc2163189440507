"""The names under which editors ask for a language and an orthography."""

import re
from pathlib import Path

_FOLDER = Path(__file__).with_name("dictionaries")
_DEFAULT = "lemmahunt"


def listing() -> str:
    """The dictionaries as `hunspell -D` lists them. Emacs takes the one with a suffix for the default."""
    names = "".join(f"{path.with_suffix('')}\n" for path in sorted(_FOLDER.glob("*.aff")))
    return f"AVAILABLE DICTIONARIES:\n{names}LOADED DICTIONARY:\n{_FOLDER / _DEFAULT}.aff\n"


def language_and_orthography(name: str | None, default_lang: str) -> tuple[str, str]:
    """For a locale such as `de_CH`, or one of ispell's names such as `deutsch8`."""
    if not name or name == _DEFAULT:
        return default_lang, "new"
    locale = next((path.stem for path in _FOLDER.glob("*.aff") if name.lower() in _other_names(path)), name)
    lang, *details = re.split("[-_.]", locale) if re.search("[-_]", locale) else [locale]
    return lang, "old" if "1901" in details else "swiss" if {"CH", "LI"} & set(details) else "new"


def _other_names(path: Path) -> list[str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return [name for line in lines if line.startswith("NAMES ") for name in line.split()[1:]]
