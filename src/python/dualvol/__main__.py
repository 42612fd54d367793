"""The `dualvol` command."""

import signal
import sys

from . import _native
from ._figures import quiet_mesa


def main() -> int:
    """Runs the command on the process's arguments, and returns its exit code."""
    # Python's own handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    quiet_mesa()
    return _native.command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
