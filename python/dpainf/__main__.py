"""The programs, for an installation by pip."""

import signal
import sys
from pathlib import Path

from . import _native


def main() -> int:
    # Python's own handler would wait for the program to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_program(Path(sys.argv[0]).name, sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
