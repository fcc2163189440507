"""The subset of the CG-3 language that the context grammars use: `parse` reads it, `engine` runs it."""
