"""Models learned from users' own data."""
