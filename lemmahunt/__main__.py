import sys

from lemmahunt.cli import main

sys.exit(main())
