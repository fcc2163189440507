"""The record of one choice, and its description for `explain`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lemmahunt.correct.ranker import Option, Ranker
from lemmahunt.learn.candidates import Candidate, Proposer

_MOST_RIVALS, _MOST_CUES = 8, 4
_HEAD = ("candidate", "probability", "seen", "letters", "lexicon", "list", "as norm", "from")


class Choice(NamedTuple):
    """All that was weighed for one form."""

    form: str
    candidates: Sequence[Candidate]
    options: Sequence[Option]
    """One for each candidate, or none if there was no rival."""
    probabilities: Sequence[float]
    casings: dict[str, float]
    """Of the best candidate, with their probabilities."""

    @property
    def norm(self) -> str:
        return max(self.casings, key=self.casings.__getitem__)


def explained(choice: Choice, method: str, proposer: Proposer, ranker: Ranker) -> str:
    """Plain text, without a final line end."""
    order = sorted(range(len(choice.candidates)), key=lambda place: -choice.probabilities[place])
    form, best = choice.form.lower(), choice.candidates[order[0]]
    times = proposer.memory.norms(form).total()
    lines = [
        f"{choice.form} → {choice.norm}" + (" (unchanged)" if choice.norm == choice.form else ""),
        f"  method    {method}",
        f"  memory    {f'seen {times} times' if times > 1 else 'seen once' if times else 'not seen'} in training",
    ]
    if best.cost is not None and proposer.translator:
        steps = proposer.translator.steps(form, best.norm)
        lines.append("  letters   " + "  ".join(f"{_step(read, written)} {cost:.1f}" for read, written, cost in steps))
    if len(order) > 1 and (cues := _telling_cues(choice.options[order[0]], choice.options[order[1]], ranker)):
        lines.append(f"  cues      {cues}")
    if len(choice.casings) > 1:
        casings = sorted(choice.casings.items(), key=lambda casing: -casing[1])
        lines.append("  capitals  " + ", ".join(f"{norm} {share:.3f}" for norm, share in casings))
    rows: list[tuple[str, ...]] = [_HEAD]
    rows += [_row(form, choice.candidates[i], choice.probabilities[i], proposer) for i in order[:_MOST_RIVALS]]
    lines += ["", *_table(rows)]
    if len(order) > _MOST_RIVALS:
        lines.append(f"  and {len(order) - _MOST_RIVALS} less likely")
    return "\n".join(lines)


def _step(read: str, written: str) -> str:
    if not written and not read:
        return "end"
    return (read if read == written else f"{read or '∅'}:{written or '∅'}").replace(" ", "␣")


def _telling_cues(best: Option, second: Option, ranker: Ranker) -> str:
    """The heaviest cues that hold for the winner and not for the runner-up."""
    weights = {cue: ranker.cues[cue] for cue in best.cues if cue in ranker.cues and cue not in second.cues}
    heaviest = sorted(weights, key=lambda cue: -abs(weights[cue]))[:_MOST_CUES]
    return "; ".join(f"{cue} {weights[cue]:+.2f}" for cue in heaviest)


def _row(form: str, candidate: Candidate, probability: float, proposer: Proposer) -> tuple[str, ...]:
    memory, evidence, words = proposer.memory, proposer.evidence, candidate.norm.split(" ")
    return (
        candidate.norm,
        f"{probability:.3f}",
        str(memory.norms(form)[candidate.norm]),
        _weight(candidate.cost),
        "+".join(_weight(evidence.in_lexicon(word)) for word in words),
        "+".join(_weight(evidence.listed.get(word)) for word in words),
        str(min(memory.vocabulary[word] for word in words)),
        candidate.origin,
    )


def _weight(weight: float | None) -> str:
    return "-" if weight is None else f"{weight:.1f}"


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *numbers, last in rows:
        middle = (number.rjust(width) for number, width in zip(numbers, widths[1:], strict=False))
        yield "  ".join(["", first.ljust(widths[0]), *middle, last])
