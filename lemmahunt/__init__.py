"""Finite-state morphology for text as people really write it.

The names here are the public API; `docs/api.md` shows them in use. Each is imported on first use, so that a
command loads only what it needs.
"""

import importlib
from typing import TYPE_CHECKING, Any

from lemmahunt import native

if TYPE_CHECKING:
    from lemmahunt.annotation import Annotation as Annotation
    from lemmahunt.annotation import Token as Token
    from lemmahunt.apps.check import Checker as Checker
    from lemmahunt.apps.explain import Derivation as Derivation
    from lemmahunt.apps.explain import Explainer as Explainer
    from lemmahunt.apps.hyphenate import Hyphenator as Hyphenator
    from lemmahunt.apps.morphology import Morphology as Morphology
    from lemmahunt.apps.paradigm_tables import ParadigmTable as ParadigmTable
    from lemmahunt.apps.search import Searcher as Searcher
    from lemmahunt.errors import LemmahuntError as LemmahuntError
    from lemmahunt.pipeline import Analyzer as Analyzer
    from lemmahunt.structure import Structure as Structure

_MODULES = {
    "Analyzer": "pipeline",
    "Annotation": "annotation",
    "Checker": "apps.check",
    "Derivation": "apps.explain",
    "Explainer": "apps.explain",
    "Hyphenator": "apps.hyphenate",
    "LemmahuntError": "errors",
    "Morphology": "apps.morphology",
    "ParadigmTable": "apps.paradigm_tables",
    "Searcher": "apps.search",
    "Structure": "structure",
    "Token": "annotation",
}
__all__ = list(_MODULES)
native.install()


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    if name not in _MODULES:
        raise AttributeError(f"module 'lemmahunt' has no attribute '{name}'")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    """For completion in a notebook."""
    return sorted({*globals(), *_MODULES})
