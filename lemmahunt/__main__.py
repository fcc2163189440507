from lemmahunt.cli import run

run()
