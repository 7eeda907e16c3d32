"""The messages between the pool and a worker: pickled tuples, each after its length.

    pool to worker   (job, budget, may use the cache)      the job is itself pickled
                     (value or None,)                      the answer to "get"
    worker to pool   ("ready",)   ("started",)   ("get", key)   ("put", key, value)
                     ("done", value, spent)   ("failed", kind, message, detail, spent)

A worker is `spent` when its job was interrupted; it is then replaced.
"""

from __future__ import annotations

import pickle
import struct
from typing import IO, Any

LENGTH = struct.Struct("!Q")


def encode(*message: object) -> bytes:
    """Return a message as a frame."""
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(body)) + body


def read(stream: IO[bytes]) -> tuple[Any, ...]:
    """Return the next message; raise EOFError if the other side has gone."""
    header = stream.read(LENGTH.size)
    if len(header) < LENGTH.size:
        raise EOFError
    (length,) = LENGTH.unpack(header)
    if len(body := stream.read(length)) < length:
        raise EOFError
    return pickle.loads(body)
