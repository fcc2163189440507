"""What tags, features, flags and profiles mean, as `glossary.tsv` says."""

from typing import NamedTuple

from lemmahunt.automata.tables import DEFAULTS, grammar_path, read_table
from lemmahunt.automata.tagset import Tag, load_tagset

GLOSSARY_FILE = "glossary.tsv"


class Gloss(NamedTuple):
    description: str
    example: str = ""


class Glossary:
    """`tags` has the language's own tags that are described, by name and in their declared order."""

    def __init__(self, lang: str = "de") -> None:
        self._kinds: dict[str, dict[str, Gloss]] = {"tag": {}, "feature": {}, "flag": {}, "profile": {}}
        for path in dict.fromkeys([DEFAULTS / GLOSSARY_FILE, grammar_path(lang, GLOSSARY_FILE)]):
            for row in read_table(path, 3, 4):
                kind, name, description, example = row.fields
                if kind not in self._kinds:
                    raise row.fault(f"a row begins with one of: {', '.join(self._kinds)}")
                self._kinds[kind][name] = Gloss(description, example)
        self.features, self.flags, self.profiles = (self._kinds[kind] for kind in ("feature", "flag", "profile"))
        self.tags = {tag.name: gloss for tag in load_tagset(lang).tags if tag.role and (gloss := self._of(tag))}

    def _of(self, tag: Tag) -> Gloss | None:
        kind = {"pos": "tag", "variant": "flag"}.get(tag.role, tag.role)
        stands_for = self._kinds.get(kind, {}).get(tag.values[0]) if tag.values else None
        return self._kinds["tag"].get(tag.name, stands_for)

    def described(self, pos: str, feats: str) -> str:
        """Such as `noun: dative, masculine, plural`. What has no description is left out."""
        name = self.tags[pos].description if pos in self.tags else ""
        values = (self.features[one].description for one in feats.split("|") if one in self.features)
        return ": ".join(filter(None, [name, ", ".join(value for value in values if value not in name.split())]))
