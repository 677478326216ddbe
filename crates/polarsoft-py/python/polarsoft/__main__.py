"""The `polarsoft` command, which is also `python -m polarsoft`."""

import os
import signal
import sys

from ._native import run_command


def _restore_signals() -> None:
    """Undoes what Python did at its start. Its own handler would hear Ctrl-C only after the command has ended."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)


def _fill_closed_streams() -> None:
    """As a Rust program does, so that no file is opened in the place of a standard stream and printed into."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)


def main() -> int:
    _restore_signals()
    _fill_closed_streams()
    return run_command(["polarsoft", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
