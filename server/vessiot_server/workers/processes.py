"""Starting, measuring and ending the process of a worker."""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

import psutil

TICK = 0.05
"""Seconds between two looks at the time and the memory of a running job."""
LONG = 0.3
"""Seconds after which a job counts as long. A shorter one is left to end, as that is cheaper than a new worker."""
LONGEST_START = 120.0
MOST_STARTS = 3
GROWTH = 96
"""Megabytes by which a worker may grow before it is replaced, unless a pool says otherwise."""


class NeverStarted(Exception):
    """The worker had ended before it took up the job, which another may therefore try."""


def invocation(preload: Sequence[str]) -> tuple[list[str], dict[str, Any]]:
    """Return the arguments and the options of `Popen` for a worker that imports these modules.

    It finds them where this process does, and nowhere else.
    """
    return [sys.executable, "-P", "-m", "vessiot_server.workers.child", str(os.getpid()), *preload], {
        "stdin": subprocess.PIPE,
        "stdout": subprocess.PIPE,
        # A fixed hash seed makes SymPy's choices, and so the form of an answer, the same in every worker.
        "env": os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "PYTHONHASHSEED": "0"},
        "creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0),
    }


def megabytes(pid: int) -> float:
    """Return the resident memory. On Windows the interpreter of an environment is a child of its launcher."""
    try:
        process = psutil.Process(pid)
        family = [process, *process.children()] if sys.platform == "win32" else [process]
        return sum(member.memory_info().rss for member in family) / 2**20
    except psutil.Error:
        return 0.0


def kill(pid: int) -> None:
    """End a process at once, and leave it to its owner to collect."""
    with contextlib.suppress(psutil.Error):
        psutil.Process(pid).kill()
