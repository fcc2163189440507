"""Reads files in all input formats and cuts text into tokens."""
