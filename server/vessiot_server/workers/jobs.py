"""What is asked of a worker, and how it can fail."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

T = TypeVar("T")
FailureKind = Literal["declined", "time", "memory", "crash", "error"]


@dataclass(frozen=True)
class Budget:
    """What one job may use. Its time runs from the moment a worker takes it up."""

    seconds: float = 10.0
    megabytes: int = 2048

    @property
    def margin(self) -> float:
        """The last part of the time, kept for checking and writing a partial result."""
        return min(0.15 * self.seconds, 2.0)


@dataclass(frozen=True)
class Job(Generic[T]):
    """The call `function(*arguments)`, to be made in a worker."""

    function: Callable[..., T]
    arguments: tuple[Any, ...] = ()
    budget: Budget = Budget()


class Failure(Exception):
    """A job gave no result. Its string is a sentence for the author; `detail` is a traceback or an excerpt."""

    def __init__(self, kind: FailureKind, message: str, detail: str = "") -> None:
        super().__init__(message)
        self.kind, self.detail = kind, detail


class Declined(Failure):
    """Raised by a job that has nothing to offer, with the reason: "The operator is irreducible."."""

    def __init__(self, message: str) -> None:
        super().__init__("declined", message)


def out_of_time(budget: Budget) -> Failure:
    """Return the failure of a job that used up its time."""
    return Failure("time", f"Undecided: the time budget of {budget.seconds:g} s ran out.")


def out_of_memory(budget: Budget) -> Failure:
    """Return the failure of a job that used up its memory."""
    return Failure("memory", f"Undecided: the memory budget of {budget.megabytes} MB ran out.")


def crashed() -> Failure:
    """Return the failure of a job whose worker ended."""
    message = "Undecided: the solver's process ended unexpectedly (it crashed, was killed or ran out of memory)."
    return Failure("crash", message)


def not_started(error: Exception | None) -> Failure:
    """Return the failure of a job for which no worker came up."""
    reason = getattr(error, "strerror", None) or "its process did not come up"
    return Failure("crash", f"The solver could not be started: {reason}.")
