"""A profile says who the writer is. It is a table whose rows replace those of the language's `cascade.tsv`."""

from pathlib import Path

from lemmahunt.automata.tables import GRAMMARS, SettingsTable, grammar_path, read_table
from lemmahunt.errors import InputError

SETTINGS = "cascade.tsv"
DEFAULT = "default"
VERSION = 1
_OWN_ROWS = ("format", "based-on", "more-edits")


def load_settings(lang: str, profile: Path | str | None = None) -> SettingsTable:
    """`profile` is the name of one that the language has, or a file."""
    if profile is None or profile == DEFAULT:
        return SettingsTable(grammar_path(lang, SETTINGS), SettingsTable(GRAMMARS / SETTINGS))
    named = {path.stem: path for path in grammar_path(lang, "profiles").glob("*.tsv")}
    known = ", ".join([DEFAULT, *sorted(named)])
    if not (path := named.get(profile if isinstance(profile, str) else "", Path(profile))).is_file():
        raise InputError(f"'{profile}' is neither a file nor a profile of the language '{lang}'; there are: {known}")
    own = SettingsTable(path)
    for row in own.rows("format"):
        if row.number(1) != VERSION:
            raise row.fault(f"this release reads profiles of format {VERSION}")
    for row in own.rows("based-on"):
        if row.fields[1] not in (DEFAULT, *named) or named.get(row.fields[1]) == path:
            raise row.fault(f"a profile is based on one of: {known}")
    base = load_settings(lang, own.text("based-on") if own.rows("based-on") else None)
    for row in read_table(path, 1, 2):
        if row.fields[0] not in _OWN_ROWS and not base.rows(row.fields[0]):
            raise row.fault(f"{SETTINGS} has no row '{row.fields[0]}'")
    return SettingsTable(path, base)


def is_named(lang: str, profile: Path | str) -> bool:
    """A name comes first: `./learner` is a file."""
    return profile in (DEFAULT, *(path.stem for path in grammar_path(lang, "profiles").glob("*.tsv")))


def file_of(settings: SettingsTable, name: str) -> Path | None:
    """The file that a row names, from the folder of the table that has the row."""
    rows = settings.rows(name)
    return rows[-1].path.parent / rows[-1].fields[1] if rows and rows[-1].fields[1] else None
