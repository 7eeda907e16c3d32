"""The nodes of a formula. Nodes compare by content; `start` and `end` are offsets in the body of the region."""

from __future__ import annotations

import fractions
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from vessiot_grammar.notation import Name

_N = TypeVar("_N", bound="Node")
_SMALL = tuple(map(fractions.Fraction, range(100)))


@dataclass(slots=True, unsafe_hash=True)
class Node:
    """Nodes are not changed once built and placed; they are not frozen only because that would slow building them."""

    __match_args__: ClassVar[tuple[str, ...]]
    start: int = field(default=0, compare=False, repr=False, kw_only=True)
    end: int = field(default=0, compare=False, repr=False, kw_only=True)
    gap: int = field(default=0, compare=False, repr=False, kw_only=True)
    """The space before it, from `tokens.TOUCHING` to `tokens.WIDE`."""
    _below: tuple[Node, ...] | None = field(default=None, compare=False, repr=False, init=False)

    def at(self: _N, first: Any, last: Any = None) -> _N:
        """Give a node that has just been built the place of the nodes or tokens from `first` to `last`."""
        self.start, self.gap = first.start, first.gap
        self.end = first.end if last is None or first.end > last.end else last.end
        return self

    def children(self) -> Sequence[Node]:
        found: list[Node] = []
        for name in self.__match_args__:
            value = getattr(self, name)
            if isinstance(value, Node):
                found.append(value)
            elif type(value) is tuple:
                found += value
        return found

    def mapped(self: _N, change: Callable[[Node], Node]) -> _N:
        """Return the node with `change` applied to each child; the very same node if no child changes."""
        values = []
        is_same = True
        for name in self.__match_args__:
            value = old = getattr(self, name)
            if isinstance(old, Node):
                value = change(old)
                is_same &= value is old
            elif type(old) is tuple:
                value = tuple(map(change, old))
                is_same &= all(map(operator.is_, value, old))
            values.append(value)
        return self if is_same else type(self)(*values, start=self.start, end=self.end, gap=self.gap)

    def walk(self) -> tuple[Node, ...]:
        """Return the node and all below it, from left to right."""
        if self._below is None:
            below: list[Node] = []
            for child in self.children():
                below += child.walk()
            self._below = tuple(below)
        return (self, *self._below)


@dataclass(slots=True, unsafe_hash=True)
class Number(Node):
    value: fractions.Fraction
    decimal: bool = False
    """Whether it is written with a decimal mark, and so may be rounded."""

    def mapped(self, change: Callable[[Node], Node]) -> Number:
        return self

    def walk(self) -> tuple[Node, ...]:
        return (self,)


@dataclass(slots=True, unsafe_hash=True)
class Symbol(Node):
    plain: str
    latex: str = field(compare=False)
    index: Node | None = field(default=None, compare=False)
    """Its subscript, which is also part of both spellings."""

    def children(self) -> Sequence[Node]:
        return ()

    def walk(self) -> tuple[Node, ...]:
        return (self,)

    def mapped(self, change: Callable[[Node], Node]) -> Symbol:
        return self

    @property
    def name(self) -> Name:
        return Name(self.plain, self.latex)

    @property
    def stem(self) -> str:
        """The plain name without its subscript."""
        return self.plain.partition("_")[0]


@dataclass(slots=True, unsafe_hash=True)
class Function(Node):
    """A known function by SymPy's name, or `sum` or `prod`, before it meets its argument."""

    name: str


@dataclass(slots=True, unsafe_hash=True)
class Sum(Node):
    terms: tuple[Node, ...]


@dataclass(slots=True, unsafe_hash=True)
class Signed(Node):
    sign: str
    """One of `-`, `±` and `∓`."""
    operand: Node


@dataclass(slots=True, unsafe_hash=True)
class Product(Node):
    """Factors side by side, in their order; in a fresh tree, with a `Mark` for each sign written between them."""

    factors: tuple[Node, ...]


@dataclass(slots=True, unsafe_hash=True)
class Mark(Node):
    sign: str
    """One of `*`, `.`, `∘` and `/`."""


@dataclass(slots=True, unsafe_hash=True)
class Fraction(Node):
    numerator: Node
    denominator: Node


@dataclass(slots=True, unsafe_hash=True)
class Power(Node):
    base: Node
    exponent: Node
    raised: str = field(default="", compare=False)
    """The LaTeX of a superscript; empty after the `^` of the plain syntax, and for a root."""


@dataclass(slots=True, unsafe_hash=True)
class Subscript(Node):
    """A subscript on anything but a letter."""

    base: Node
    index: Node


@dataclass(slots=True, unsafe_hash=True)
class Group(Node):
    bracket: str
    """One of `(`, `[`, `{` and `|`."""
    items: tuple[Node, ...]


@dataclass(slots=True, unsafe_hash=True)
class Matrix(Node):
    columns: int
    entries: tuple[Node, ...]
    """Row after row."""


@dataclass(slots=True, unsafe_hash=True)
class Derivative(Node):
    """Primes or dots on `operand`; once resolved, also a Leibniz quotient, which names its `variable`."""

    operand: Node
    order: int
    style: str = field(default="prime", compare=False)
    """One of `prime`, `dot`, `leibniz`, `partial` and `call` (for `diff`)."""
    variable: Symbol | None = None
    letter: str = field(default="d", compare=False)
    """The LaTeX of the d of a Leibniz quotient."""


@dataclass(slots=True, unsafe_hash=True)
class Integral(Node):
    integrand: Node
    variable: Node
    lower: Node | None = None
    upper: Node | None = None
    letter: str = field(default="d", compare=False)


@dataclass(slots=True, unsafe_hash=True)
class Assignment(Node):
    """The `k = 1` under a sum or product sign."""

    target: Node
    value: Node


@dataclass(slots=True, unsafe_hash=True)
class Unreadable(Node):
    """A member of a statement, a script or a matrix entry that has no reading; `start` is where the trouble is."""

    message: str
    is_limit: bool = False


def number(value: int) -> Number:
    return Number(_SMALL[value] if 0 <= value < len(_SMALL) else fractions.Fraction(value))


def integer_value(node: Node) -> int | None:
    """Return the integer that `node` spells, brackets and a minus sign aside."""
    match node:
        case Number(value, False) if value.denominator == 1:
            return value.numerator
        case Group("(", (inner,)):
            return integer_value(inner)
        case Signed("-", operand) if (whole := integer_value(operand)) is not None:
            return -whole
    return None
