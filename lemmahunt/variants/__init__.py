"""Finds spelling variants where no standard exists. See docs/variants.md."""

from lemmahunt.variants.clusters import Cluster, cluster, cqp_pattern
from lemmahunt.variants.finder import METHODS, Variant, VariantFinder
from lemmahunt.variants.text import count_types

__all__ = ["METHODS", "Cluster", "Variant", "VariantFinder", "cluster", "count_types", "cqp_pattern"]
