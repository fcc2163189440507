"""Learns what the corrector knows: neighbours, edit weights, habits and rankers."""
