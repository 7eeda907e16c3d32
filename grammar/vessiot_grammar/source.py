"""Places in a document, and the error that points at one."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Span:
    """The characters `text[start:end]`; offsets count code points."""

    start: int
    end: int

    def contains(self, offset: int) -> bool:
        """Whether a cursor at `offset` is in the span or touches one of its ends."""
        return self.start <= offset <= self.end

    def overlaps(self, other: Span) -> bool:
        """Whether the two spans share a character or an end."""
        return self.start <= other.end and other.start <= self.end

    def shifted(self, distance: int) -> Span:
        """Return the span moved to the right by `distance`."""
        return Span(self.start + distance, self.end + distance)


@dataclass(frozen=True)
class Region:
    """A stretch of mathematics in a document."""

    span: Span
    """With the delimiters (in Markdown, with the fence lines)."""
    body: Span
    """Without the delimiters."""
    display: bool = False
    environment: str | None = None
    """The name in `\\begin{...}`, star included, if that is what opens the region."""
    opening: str = ""
    """The opening delimiter as written: `$`, `$$`, `\\[`, `\\begin{align}`, a fence; empty for a bare formula."""

    def shifted(self, distance: int) -> Region:
        """Return the region moved to the right by `distance`."""
        if not distance:
            return self
        span, body = self.span.shifted(distance), self.body.shifted(distance)
        return Region(span, body, self.display, self.environment, self.opening)


class ReadError(ValueError):
    """A formula cannot be read whole; `offset` is where in the text the trouble starts."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message, offset)
        self.message = message
        self.offset = offset

    def __str__(self) -> str:
        return self.message

    def detached(self) -> ReadError:
        """Return a copy to store: a traceback would keep a whole version of the document alive through its frames."""
        return type(self)(self.message, self.offset)


class LimitError(ReadError):
    """The input is past one of the stated limits."""
