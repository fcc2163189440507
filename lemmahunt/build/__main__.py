import sys

from lemmahunt.build import main
from lemmahunt.errors import exit_status

if __name__ == "__main__":
    sys.exit(exit_status(main))
