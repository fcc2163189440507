"""Chooses among the readings of a word in its context."""
