"""A word's weighted tree of parts, after Kodydek (2000). Splitting, hyphenation, search and checking all read it."""

from lemmahunt.structure.parser import Parser
from lemmahunt.structure.tree import Boundary, Structure

__all__ = ["Boundary", "Parser", "Structure"]
