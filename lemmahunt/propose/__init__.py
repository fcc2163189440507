"""Proposes readings for a word, stage by stage from safe to unsafe."""
