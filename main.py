"""The entry point: `python main.py` and `fortscope` open the window or run a command."""

import sys

from fortscope.cli import run


def main() -> int:
    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
