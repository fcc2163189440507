"""Full-text search by meaningful atoms and word families, over lines or over a stored index."""

from lemmahunt.apps.search.index import Index
from lemmahunt.apps.search.query import Hit, Rank
from lemmahunt.apps.search.scan import Searcher
from lemmahunt.apps.search.update import Update, update_index
from lemmahunt.apps.search.view import highlighted, in_context

__all__ = ["Hit", "Index", "Rank", "Searcher", "Update", "highlighted", "in_context", "update_index"]
