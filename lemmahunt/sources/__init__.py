"""Turns pinned registry packages into stem files and frequency tables. An ordinary build runs none of this."""
