"""One worker process, as the pool sees it."""

from __future__ import annotations

import asyncio
import pickle
from collections.abc import Sequence
from typing import Any

from vessiot_server.workers import frames, processes
from vessiot_server.workers.cache import Store
from vessiot_server.workers.jobs import Budget, Failure, crashed
from vessiot_server.workers.processes import NeverStarted


class Worker:
    """A fresh interpreter, as `spawn` starts one, whose standard input and output are pipes to the pool."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin is not None and process.stdout is not None
        self._process, self._input, self._output = process, process.stdin, process.stdout
        self._stopped_for: Failure | None = None
        self.spent = False

    @classmethod
    async def start(cls, preload: Sequence[str]) -> Worker:
        """Start a worker that imports these modules."""
        arguments, options = processes.invocation(preload)
        return cls(await asyncio.create_subprocess_exec(*arguments, **options))

    async def _receive(self) -> tuple[Any, ...]:
        """Await the next message; raise EOFError if the process has gone."""
        header = await self._output.readexactly(frames.LENGTH.size)
        return pickle.loads(await self._output.readexactly(*frames.LENGTH.unpack(header)))

    @property
    def alive(self) -> bool:
        """Whether the process can take another job."""
        return not self.spent and self._process.returncode is None

    async def ready(self) -> None:
        """Wait for the imports; raise EOFError if the process ends first."""
        await self._receive()

    async def run(self, job: bytes, budget: Budget, store: Store | None) -> bytes:
        """Return the pickled value of a pickled job, serving its cache meanwhile; raise Failure if there is none."""
        started = False
        try:
            self._input.write(frames.encode(job, budget, store is not None))
            while True:
                match await self._receive():
                    case ("started",):
                        started = True
                    case ("get", key) if store is not None:
                        self._input.write(frames.encode(store.get(key)))
                    case ("put", key, value) if store is not None:
                        store.put(key, value)
                    case ("done", value, spent):
                        self.spent |= spent
                        return value
                    case ("failed", kind, message, detail, spent):
                        self.spent |= spent
                        raise Failure(kind, message, detail)
        except (EOFError, OSError):
            self.spent = True
            if not started and self._stopped_for is None:
                raise NeverStarted from None
            raise self._stopped_for or crashed() from None

    def megabytes(self) -> float:
        """Return the resident memory."""
        return processes.megabytes(self._process.pid)

    def kill(self, reason: Failure | None = None) -> None:
        """End the process at once. The job that it was running fails for this reason."""
        self.spent, self._stopped_for = True, self._stopped_for or reason
        if self._process.returncode is None:
            processes.kill(self._process.pid)

    async def close(self) -> None:
        """End the process and wait until it has gone."""
        self.kill()
        self._input.close()
        await self._output.read()
        await self._process.wait()
