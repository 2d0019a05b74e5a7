"""The `twocut` command."""

import signal
import sys

from ._twocut import command_line


def main() -> None:
    """Run the command line on this process's arguments."""
    # Python's own handler would wait for the command to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(command_line(["twocut", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
