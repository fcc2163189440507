from dataclasses import dataclass

import pytest

from lemmahunt.annotation import Annotation, Word
from lemmahunt.corpus import InputOptions, RunOptions, Settings, analyze_files, normalize_files

NORMS = {"müllsäkke": "Müllsäcke", "nich": "nicht", "Gruesse": "Grüße", "Lodz": "Łódź", "gibts": "gibt's"}
KANNSTE = (Word("kannst", "können", "VMFIN", "AUX", "Person=2"), Word("du", "du", "PPER", "PRON", "Case=Nom"))


class FakeAnalyzer:
    """Knows a few words, so that tests of formats do not depend on the grammar."""

    def annotate_sentences(self, sentences):
        assert all(0 < len(forms) <= 500 and all(0 < len(form) <= 200 for form in forms) for forms in sentences)
        return [list(map(self.annotate, ["", *forms], forms, [*forms[1:], ""])) for forms in sentences]

    def annotate(self, before, form, after):
        if form == "kannste":
            return Annotation(form, "kannst du", "können", "VMPPER", "AUX", "", (), ("contraction",), words=KANNSTE)
        if not any(map(str.isalnum, form)):
            return Annotation(form, form, form, "$.", "PUNCT", "")
        norm = "saucool" if (form, after) == ("sau", "cool") else "" if (before, form) == ("sau", "cool") else None
        norm = NORMS.get(form, form) if norm is None else norm
        if form == "müllsäkke":
            flags = ("recased", "corrected", "compound")
            return Annotation(
                form, norm, "Müllsack", "NN", "NOUN", "Case=Acc|Number=Plur", ("Müll", "Sack"), flags, 0.9
            )
        return Annotation(form, norm, (norm or form).lower(), "XY", "X", "")


@dataclass(frozen=True, kw_only=True)
class FakeSettings(Settings):
    def load(self):
        return FakeAnalyzer()


@pytest.fixture(scope="session")
def fake():
    return FakeSettings()


@pytest.fixture(scope="session")
def convert(tmp_path_factory, fake):
    """Save the content under a name, and return the output in a format, or normalized for `None`."""
    folder = tmp_path_factory.mktemp("convert")

    def run(content, name="in.txt", format="tsv", extra=(), skip_broken=False, input=None, **more):
        source, target = folder / name, folder / "out"
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        reading = InputOptions(format=input, **more)
        options = {"settings": fake, "reading": reading, "running": RunOptions(skip_broken=skip_broken)}
        if format:
            analyze_files(source, target, format=format, extra=extra, **options)
        else:
            normalize_files(source, target, **options)
        return target.read_bytes() if isinstance(content, bytes) and not format else target.read_bytes().decode()

    return run
