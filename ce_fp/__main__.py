"""`python -m ce_fp` is the command `ce-fp`."""

import sys

from ce_fp._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
