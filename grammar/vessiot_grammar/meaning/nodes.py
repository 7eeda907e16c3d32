"""The two nodes that resolution adds to the tree, and ways to take trees apart and put them together."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field

from vessiot_grammar.syntax.tree import Function, Group, Node, Product, Signed, Sum, Symbol, number


@dataclass(slots=True, unsafe_hash=True)
class Apply(Node):
    """A known function, or a letter that may be one, with its arguments: `sin x`, `f(x)`, `y''(0)`."""

    head: Symbol | Function
    arguments: tuple[Node, ...]
    order: int = 0
    """How often the function is differentiated before it is applied."""
    style: str = field(default="prime", compare=False)
    """That of the derivative, or `raised` for the f of `f^2(x)`, which is no factor whatever its letter."""
    certain: bool = field(default=False, compare=False)
    """Whether the formula shows the same letter with a plain argument elsewhere."""


@dataclass(slots=True, unsafe_hash=True)
class Derivation(Node):
    """A power of d/dx, or of x d/dx if `euler`, that acts on what follows it."""

    variable: Symbol | None
    order: int = 1
    euler: bool = False
    style: str = field(default="leibniz", compare=False)
    """One of `leibniz`, `partial`, `operator` and `theta`."""
    letter: str = field(default="d", compare=False)
    """The LaTeX of the d of a quotient, or of the symbol."""


def factors_of(node: Node) -> tuple[Node, ...]:
    return node.factors if isinstance(node, Product) else (node,)


def terms_of(node: Node) -> tuple[Node, ...]:
    return node.terms if isinstance(node, Sum) else (node,)


def product(factors: Sequence[Node]) -> Node:
    if not factors:
        return number(1)
    return factors[0] if len(factors) == 1 else Product(tuple(factors)).at(factors[0], factors[-1])


def total(terms: Sequence[Node]) -> Node:
    if not terms:
        return number(0)
    return terms[0] if len(terms) == 1 else Sum(tuple(terms)).at(terms[0], terms[-1])


def negated(node: Node) -> Node:
    return Signed("-", node).at(node)


def difference(left: Node, right: Node) -> Node:
    return total([left, negated(right)])


def unbracketed(node: Node) -> Node:
    """Return the node without the brackets around it."""
    while isinstance(node, Group) and node.bracket != "|" and len(node.items) == 1:
        node = node.items[0]
    return node


def unsigned(node: Node) -> Node:
    """Return the node without the brackets and signs around it."""
    while isinstance(node := unbracketed(node), Signed):
        node = node.operand
    return node


def symbols_in(nodes: Iterable[Node]) -> dict[str, Symbol]:
    """Return the symbols of the trees by their plain names, in order of appearance."""
    found: dict[str, Symbol] = {}
    for tree in nodes:
        for node in tree.walk():
            if isinstance(node, Symbol):
                found.setdefault(node.plain, node)
    return found


def mentions(node: Node, names: Container[str]) -> bool:
    return any(part.plain in names for part in node.walk() if type(part) is Symbol)


def contains(node: Node, kinds: type | tuple[type, ...]) -> bool:
    return not set(map(type, node.walk())).isdisjoint(kinds if isinstance(kinds, tuple) else (kinds,))


def substituted(node: Node, name: str, value: Node) -> Node:
    """Return the tree with `value` in place of the symbol `name`."""
    if isinstance(node, Symbol):
        return value if node.plain == name else node
    return node.mapped(lambda child: substituted(child, name, value))


def is_imaginary(node: Node) -> bool:
    """Whether the node is the imaginary unit: `i`, or the `I` of the plain syntax."""
    return isinstance(node, Symbol) and (node.plain == "i" or (node.plain == "I" and node.latex == "i"))
