"""The limits that a worker puts on itself. They hold even when the server is no longer there to enforce them."""

from __future__ import annotations

import contextlib
import ctypes
import faulthandler
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from typing import BinaryIO

from vessiot_server.workers.jobs import Budget

if sys.platform != "win32":
    import resource

_PR_SET_PDEATHSIG = 1
_SECONDS_PAST_BUDGET = 5


def private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Return the pipes from and to the pool, moved out of reach of `input`, `print` and C libraries."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing


def end_with(parent: int) -> None:
    """Make this process end when its parent does, and not on the Ctrl+C that is meant for the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux" and ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL)) == 0:
        return  # Had the parent gone already, the next use of the pipes would end this process.
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    import psutil  # Linux does without it.

    with contextlib.suppress(psutil.Error):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    os._exit(1)


def cap_memory(megabytes: int) -> None:
    """Refuse allocations far past the budget, which could be too sudden for the pool to see. Only Linux can."""
    if sys.platform == "linux":
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        with contextlib.suppress(ValueError, OverflowError):  # A stricter limit is already in force.
            resource.setrlimit(resource.RLIMIT_AS, ((megabytes * 3 // 2 + 512) * 2**20, hard))


@contextlib.contextmanager
def last_resort(budget: Budget) -> Iterator[None]:
    """End the process soon after its budget, even inside a C routine that never lets a Python thread run."""
    if sys.platform == "linux":  # The kernel sees to it.
        yield
        return
    faulthandler.dump_traceback_later(budget.seconds + _SECONDS_PAST_BUDGET, exit=True)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()
