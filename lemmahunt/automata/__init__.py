"""The compiled automata and the grammar tables, as the driver sees them."""
