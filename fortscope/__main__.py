import sys

from fortscope.cli import run

sys.exit(run(sys.argv[1:]))
