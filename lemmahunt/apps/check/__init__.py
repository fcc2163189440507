"""Spell checking on the word-formation automaton."""

from lemmahunt.apps.check.checker import Checker, Fault

__all__ = ["Checker", "Fault"]
