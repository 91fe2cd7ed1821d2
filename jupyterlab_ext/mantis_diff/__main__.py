"""`python -m mantis_diff` is the `mantis-diff` command."""

import os
import sys
from contextlib import suppress

if __name__ == "__main__":
    # -m puts the working folder first on the path, where a user's queue.py would hide the real one.
    with suppress(OSError):
        if not sys.flags.safe_path and sys.path[0] == os.getcwd():
            del sys.path[0]

    from .cli import main

    sys.exit(main())
