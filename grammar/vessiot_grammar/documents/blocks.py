"""A paragraph with what the scanner found in it. Offsets count from its start, so an edit elsewhere leaves it valid."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from vessiot_grammar.documents.macros import Macro
from vessiot_grammar.source import Region, Span


@dataclass(frozen=True)
class State:
    """All that the scanning of one paragraph needs to know of those before it."""

    in_list: bool = False
    """In Markdown: whether indentation continues an item rather than marks code."""
    aliases: tuple[tuple[str, str], ...] = ()
    """The author's commands and environments that open or close a display, with what they stand for."""


@dataclass(frozen=True)
class Include:
    """A file named by `\\input`, `\\usepackage` and the like; `suffix` is tried if the name lacks it."""

    name: str
    suffix: str


@dataclass(eq=False)
class Block:
    """Text up to and including a blank line that is outside verbatim and code."""

    entry: State
    exit: State
    length: int = 0
    regions: list[Region] = field(default_factory=list)
    definitions: list[tuple[int, Macro | Include]] = field(default_factory=list)
    hidden: list[Span] = field(default_factory=list)
    """Comments, verbatim, code and macro definitions."""
    directives: list[tuple[Span, str]] = field(default_factory=list)
    boundaries: list[tuple[int, str]] = field(default_factory=list)
    """Where a `section` starts, a `passage` (example, exercise, theorem) starts or ends, or an `item` starts."""
    derivations: list[int] = field(default_factory=list)
    """The indices of the regions that may define a symbol for d/dx or x d/dx."""
    memo: dict[Any, Any] = field(default_factory=dict)
    """The latest reading of each region, kept here so that it lives no longer than the paragraph."""
