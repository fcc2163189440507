"""Chooses one reading for each token in its sentence: context rules, a learned model, then agreement."""

from lemmahunt.choose.choice import Choice, RuleUse, TokenTrace, Verdict
from lemmahunt.choose.chooser import Chooser

__all__ = ["Choice", "Chooser", "RuleUse", "TokenTrace", "Verdict"]
