"""Sense-conveying hyphenation, after Kodydek (2000)."""

from lemmahunt.apps.hyphenate.hyphenator import Ambiguity, Hyphenator

__all__ = ["Ambiguity", "Hyphenator"]
