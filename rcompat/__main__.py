"""`python -m rcompat`."""

import sys

from rcompat._validation.command import main

if __name__ == "__main__":
    sys.exit(main())
