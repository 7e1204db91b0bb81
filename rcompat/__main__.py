"""`python -m rcompat`."""

import sys

from rcompat._bridge.check.command import main

if __name__ == "__main__":
    sys.exit(main())
