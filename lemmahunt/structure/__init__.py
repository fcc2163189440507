"""From a word to its tree of parts."""
