"""Finds spelling variants where no standard exists."""
