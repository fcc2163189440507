"""Turns lexc, twolc and grammar files into automata. Runs at build time only."""
