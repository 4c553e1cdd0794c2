"""The `pcm-rtl` command, which is also `python -m pcm_rtl`."""

import signal
import sys

from . import _native


def main() -> int:
    # The program handles Ctrl-C itself, but only where it finds no other handler.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["pcm-rtl", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
