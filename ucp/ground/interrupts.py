"""Ctrl-C in the `ucp` command. The package imports this first, since its other imports take a while."""

import os
import signal
import sys

STATUS = 128 + signal.SIGINT
_received: list[int] = []


def begin_work() -> None:
    """From now on there may be something to clean up, so Ctrl-C is an exception."""
    if signal.getsignal(signal.SIGINT) is _exit_at_once:
        signal.signal(signal.SIGINT, _raise)


def was_interrupted() -> bool:
    """A library that is being imported may turn the exception into another."""
    return bool(_received)


def _exit_at_once(number: int, frame: object) -> None:
    os._exit(STATUS)


def _raise(number: int, frame: object) -> None:
    _received.append(number)
    raise KeyboardInterrupt


def _is_the_command() -> bool:
    if sys.argv[:1] == ["-m"]:  # while the module is being looked for
        return sys.orig_argv[-len(sys.argv)] in ("ucp", "-mucp")
    return bool(sys.argv) and os.path.basename(sys.argv[0]) in ("ucp", "ucp.exe")  # noqa: PTH119 (a slow import)


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _exit_at_once)
