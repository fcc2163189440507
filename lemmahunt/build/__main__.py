import sys

from lemmahunt.build import main

if __name__ == "__main__":
    sys.exit(main())
