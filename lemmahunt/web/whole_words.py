"""Explains the word that a token belongs to, as the annotated text shows it."""

from collections.abc import Sequence

from lemmahunt.apps.explain import Derivation, Explainer
from lemmahunt.propose.restoration import Kind, Restorer


def explain_whole_word(explainer: Explainer, restorer: Restorer, forms: Sequence[str], place: int) -> Derivation:
    """Tokens that are joined are one word, and ligatures or a wrong decoding are undone first."""
    found = {n: one.form for n, one in restorer.restored(forms).items() if one.kind is not Kind.STYLE}
    starts = [n for n, form in enumerate(forms) if found.get(n, form)]
    plain = [found.get(n, forms[n]) for n in starts]
    first = sum(start <= place for start in starts) - 1
    while not (derivation := explainer.explain_token(plain, first)).annotation.norm and first:
        first -= 1
    word, last = derivation.annotation, first + 1
    while word.norm != word.form and last < len(plain) and not explainer.explain_token(plain, last).annotation.norm:
        last += 1
    typed = forms[starts[first] : [*starts, len(forms)][last]]
    if len(typed) > 1 or starts[first] in found:
        return derivation._replace(annotation=word._replace(form=" ".join(typed)))
    return derivation
