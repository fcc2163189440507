"""Decides in context how each word of a sentence is spelt, before its tag is chosen."""
