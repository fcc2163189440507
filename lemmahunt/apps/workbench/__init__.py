"""Tools that show a grammar writer what is missing, what has changed and what is wrong."""
