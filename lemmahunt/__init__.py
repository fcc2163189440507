"""Finite-state morphology for text as people really write it."""
