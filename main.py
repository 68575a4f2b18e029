"""The entry point in a checkout: `python main.py` opens the window or runs a command, as `fortscope` does."""

import sys

from fortscope.cli import main

if __name__ == "__main__":
    sys.exit(main())
