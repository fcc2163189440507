"""Writes annotated text in all output formats."""
