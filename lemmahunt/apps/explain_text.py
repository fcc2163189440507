"""Writes a derivation as plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from lemmahunt.apps.explain import Derivation, Step
from lemmahunt.automata.formation_rules import START
from lemmahunt.choose import Verdict
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.write.grid import aligned

_MARGIN, _HANGING = 12, 4


def derivation_text(derivation: Derivation, width: int | None = None) -> str:
    """With a `width`, a longer line goes on below, indented."""
    lines = []
    for label, text in _lines(derivation, width and width - _MARGIN):
        line, indent = f"{label:<{_MARGIN}}{text}".rstrip(), _MARGIN + len(text) - len(text.lstrip()) + _HANGING
        hanging = " " * min(indent, (width or 0) // 2)
        lines += textwrap.wrap(line, width, subsequent_indent=hanging, break_on_hyphens=False) if width else [line]
    return "".join(f"{line}\n" for line in lines)


def _lines(derivation: Derivation, room: int | None) -> Iterator[tuple[str, str]]:
    token, reading = derivation.annotation, derivation.reading
    confidence = token.confidence if CORRECTED in token.flags else reading.confidence
    yield "word", token.form if token.norm == token.form else f"{token.form} → {token.norm}"
    yield (
        "reading",
        "  ".join(filter(None, [token.lemma, token.pos, token.feats, "+".join(token.parts), ",".join(token.flags)])),
    )
    yield (
        "stage",
        f"{reading.stage}, weight {reading.weight:.1f}, confidence {confidence:.2f}",
    )
    if derivation.refused:
        yield "refused", f"{derivation.refused.norm}: its confidence is below the threshold"
    for edit in reading.edits:
        change = " → ".join(side.replace(" ", "␣") or "0" for side in (edit.typed, edit.meant))
        yield "edit", f"{edit.rule}: {change} at letter {edit.position + 1}, weight {edit.weight:.1f}"
    for name, weight in reading.evidence:
        yield "evidence", f"{name}, weight {weight:z.1f}"
    for number, tree in enumerate(derivation.structures):
        yield "" if number else "structure", f"{tree}, weight {tree.weight:.1f}"
    yield from _steps(derivation.steps, "")
    if token.full_lemma:
        yield "full lemma", token.full_lemma
    for rule in derivation.marked_by:
        yield "marked by", f"{rule.name} ({rule.place})"
    for number, line in enumerate(aligned([_verdict(verdict) for verdict in derivation.verdicts], room)):
        yield "" if number else "ranking", line


def _steps(steps: Sequence[Step], indent: str) -> Iterator[tuple[str, str]]:
    if any(step.part.state for step in steps):
        path = "".join(f" → {step.part.atom_class} '{step.part.text}' → {step.part.state}" for step in steps)
        yield f"{indent}path", START + path
    for part, origin, inner in steps:
        yield f"{indent}atom", f"{part.text} = {part.analysis or part.lemma}, weight {part.weight:.1f}"
        if origin:
            yield "", f"  entry       {origin.entry} {origin.inflection} ({origin.place})"
            yield "", f"  underlying  {origin.underlying} → {origin.surface}"
            for change in origin.alternations:
                yield "", f'  rule        {change.underlying or "0"}:{change.surface or "0"} "{change.rule}"'
        yield from _steps(inner, indent + " ")


def _verdict(verdict: Verdict) -> list[str]:
    reading = verdict.reading
    if verdict.removed_by:
        fate = f"removed by {verdict.removed_by.name} ({verdict.removed_by.place})"
    else:
        fate = "" if verdict.probability is None else f"model {verdict.probability:.2f}"
    return ["*" if verdict.chosen else "", f"{reading.weight:.1f}", *reading[:3], reading.stage, fate]
