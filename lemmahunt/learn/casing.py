"""The capitals of a norm, which are chosen after its letters."""

import math
from collections.abc import Sequence

from lemmahunt.correct.ranker import Option
from lemmahunt.learn.evidence import Evidence
from lemmahunt.learn.memory import EDGE, Memory

MEASURES = {
    "as the writer has it": 2.0,
    "lower": 0.0,
    "title": 0.0,
    "share of the norm's casings": 1.0,
    "times seen": 0.0,
    "times the norm was seen": 0.0,
    "times seen with this form": 2.0,
    "starts the sentence": 0.0,
    "form is lower": 0.0,
    "share among other inflections": 0.0,
    "share among final parts": 0.0,
    "lead in the lexicon": 0.0,
}
_SHORTEST_PART = 4


def case_of(word: str) -> str:
    if word == word.lower():
        return "lower"
    if word[1:] == word[1:].lower():
        return "title"
    return "upper" if word == word.upper() else "mixed"


def like(form: str, norm: str) -> str:
    """A lower-case norm with the capitals of its form."""
    if norm == form.lower():
        return form
    if case_of(form) == "upper":
        return norm.upper()
    return _titled(norm) if form[:1] != form[:1].lower() else norm


def casings(form: str, norm: str, memory: Memory) -> list[str]:
    """The ways to write a lower-case norm, the writer's first."""
    each_titled = " ".join(map(_titled, norm.split(" ")))
    return list(dict.fromkeys([like(form, norm), norm, _titled(norm), each_titled, *memory.casings(norm)]))


def options(
    cased: Sequence[str], forms: Sequence[str], norms: Sequence[str], place: int, memory: Memory, evidence: Evidence
) -> list[Option]:
    """For the `casings` of the lower-case norm at `place`."""
    form, norm = forms[place], norms[place]
    before = norms[place - 1] if place else EDGE
    after = norms[place + 1] if place + 1 < len(norms) else EDGE
    seen, written = memory.casings(norm), case_of(form)
    stems = (norm[:-2], norm[:-1], norm) if len(norm) > _SHORTEST_PART else (norm,)
    inflections = _capital_odds(memory, {stem + end for stem in stems for end in memory.endings} - {norm})
    final_parts = _capital_odds(memory, {norm[start:] for start in range(2, len(norm) - _SHORTEST_PART + 1)})
    lead = evidence.capital_lead(norm)
    settings = [
        f"for {written}",
        f"for {written} after {before}",
        f"for {written} in {form[:1]}-",
        f"after {before}",
        f"after -{before[-2:]}",
        f"after {_usual_case(memory, before)} before {_usual_case(memory, after)}",
        f"before {after}",
        f"in {norm[:2]}-",
        f"in {norm[:3]}-",
        *(f"in -{norm[-size:]}" for size in (1, 2, 3, 4)),
    ]
    found = []
    for spelling in cased:
        case = case_of(spelling)
        sign = -1 if case == "lower" else 1
        measures = (
            spelling == cased[0],
            case == "lower",
            case == "title",
            math.log((seen[spelling] + 0.2) / (seen.total() + 0.4)) / 2,
            math.log1p(seen[spelling]) / 2,
            math.log1p(seen.total()) / 2,
            math.log1p(memory.pairs[form, spelling]),
            place == 0,
            written == "lower",
            sign * inflections,
            sign * final_parts,
            sign * lead,
        )
        found.append(Option(measures, [f"{case} {fact}" for fact in settings]))
    return found


def _titled(norm: str) -> str:
    capital = norm[:1].upper()
    return capital + norm[1:] if capital.lower() == norm[:1] else norm


def _usual_case(memory: Memory, norm: str) -> str:
    seen = memory.casings(norm)
    return "new" if not seen else case_of(max(seen, key=seen.__getitem__)) if norm.isalpha() else "sign"


def _capital_odds(memory: Memory, relatives: set[str]) -> float:
    lower = capital = 0
    for relative in relatives:
        if seen := memory.casings(relative):
            lower += seen[relative]
            capital += seen.total() - seen[relative]
    return math.log((capital + 0.5) / (lower + 0.5)) / 3
