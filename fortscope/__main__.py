import sys

from fortscope.cli import main

sys.exit(main())
