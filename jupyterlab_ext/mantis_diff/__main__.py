"""`python -m mantis_diff` is the `mantis-diff` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
