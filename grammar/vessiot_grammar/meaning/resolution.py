"""Settle what the formula itself settles: Leibniz quotients, orders, arguments, slashes and finite products.

Nothing here depends on which letter is the variable. A letter before a bracket becomes an `Apply` wherever it may be
a function, and `binding` turns it back into a product where it is not.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from vessiot_grammar import limits
from vessiot_grammar.meaning import arguments, leibniz
from vessiot_grammar.meaning.conventions import DERIVATION_LETTERS, FUNCTION_LETTERS, is_capital
from vessiot_grammar.meaning.neighbours import (
    bracket_of,
    check_neighbours,
    classical_function,
    head_of,
    raised_order,
    starred,
    superscripted,
)
from vessiot_grammar.meaning.nodes import Apply, Derivation, contains, product, total
from vessiot_grammar.source import LimitError, ReadError
from vessiot_grammar.syntax.tree import (
    Assignment,
    Derivative,
    Fraction,
    Function,
    Group,
    Mark,
    Matrix,
    Node,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    Unreadable,
    integer_value,
    number,
)

_MOST_WORK = limits.TERMS // 2
_OPERATOR_FUNCTIONS = frozenset("pPqQLfF")


def resolve(node: Node, statement: Sequence[Node] = ()) -> Node:
    """Return the resolved tree of a member; the other members of its `statement` show how letters are used.

    Raises `ReadError` where the notation is ambiguous or malformed.
    """
    if isinstance(statement, Chain):
        return statement.resolved(node)
    return _Resolver(statement or (node,)).resolve(node)


class Chain(tuple[Node, ...]):
    """The members of a statement, each resolved once however many readings are tried."""

    @cached_property
    def _resolver(self) -> _Resolver:
        return _Resolver(self)

    @cached_property
    def _results(self) -> dict[int, Node]:
        return {}

    def resolved(self, member: Node) -> Node:
        index = next((i for i, own in enumerate(self) if own is member), None)
        if index is None:
            return self._resolver.resolve(member)
        if index not in self._results:
            self._results[index] = self._resolver.resolve(member)
        return self._results[index]


class _Resolver:
    def __init__(self, members: Sequence[Node]) -> None:
        self.applied: set[str] = set()
        self.marked: set[str] = set()
        self.work = 0
        uses: dict[str, int] = {}
        for node in (part for member in members for part in member.walk()):
            if isinstance(node, Symbol):
                uses[node.plain] = uses.get(node.plain, 0) + 1
            elif isinstance(node, Derivative) and isinstance(node.operand, Symbol):
                self.marked.add(node.operand.plain)
            elif isinstance(node, Product):
                for left, right in zip(node.factors, node.factors[1:], strict=False):
                    if (head := head_of(left)) and (bracket := bracket_of(right)):
                        uses[head.plain] = uses.get(head.plain, 0) - 1
                        if isinstance(bracket.items[0], Symbol):
                            self.applied.add(head.plain)
        self.bare = {name for name, count in uses.items() if count > 0}

    def resolve(self, node: Node) -> Node:
        self.work += 1
        if self.work > _MOST_WORK:
            limits.enforce(self.work, _MOST_WORK, "The length of the formula, written out,", node.start)
        match node:
            case Symbol() | Number():
                return node
            case Unreadable(message, is_limit):
                raise (LimitError if is_limit else ReadError)(message, node.start)
            case Function():
                raise ReadError("This function has no argument.", node.end)
            case Product(factors):
                return self.term(factors)
            case Fraction(numerator, denominator):
                if derivative := leibniz.quotient(numerator, denominator, self.resolve):
                    return derivative
            case Power() if symbol := classical_function(node) or starred(node):
                return symbol
            case Power(base, exponent, raised) if (
                raised and (order := raised_order(base, exponent, raised)) is not None
            ):
                if isinstance(base, Derivative):
                    raise ReadError("Cannot tell whether this superscript is an order.", exponent.start)
                return Derivative(self.resolve(base), order, "order").at(node)
            case Power(base, exponent, raised) if raised and isinstance(exponent, Unreadable | Function):
                raise ReadError(f"Cannot read the superscript {raised}.", exponent.start)
        return node.mapped(self.resolve)

    def term(self, written: Sequence[Node]) -> Node:
        pending = leibniz.with_slashed_quotients(written, lambda above, below: Fraction(above, below).at(above, below))
        factors: list[Node] = []
        index = 0
        while index < len(pending):
            factor, following = pending[index], pending[index + 1] if index + 1 < len(pending) else None
            function = arguments.function_in(factor)
            if function and function.name in ("sum", "prod"):
                factors.append(self.written_out(function, factor, pending[index + 1 :]))
                break
            paired = following is not None and self.with_argument(factor, function, following, pending[index + 2 :])
            if not (function or paired) and following is not None:
                check_neighbours(factor, following)
            factors.append(paired or (factor if function or isinstance(factor, Mark) else self.resolve(factor)))
            index += 2 if paired else 1
        bare_calls = []
        for index in reversed(range(len(factors))):
            if function := arguments.function_in(factors[index]):
                end = index + 1 + arguments.bare_argument_length(function, factors[index + 1 : index + 20])
                factors[index:end] = [
                    arguments.applied(self.on_name(factors[index]), (product(factors[index + 1 : end]),))
                ]
                bare_calls.append(factors[index])
                limits.enforce(len(bare_calls), limits.NESTING, "The number of functions in a product", function.start)
        return product(arguments.without_marks(factors, bare_calls))

    def on_name(self, head: Node) -> Node:
        """Resolve the scripts on the name of a function."""
        return head if isinstance(head, Function) else head.mapped(lambda part: self.script_or_name(part))

    def script_or_name(self, part: Node) -> Node:
        return self.on_name(part) if arguments.function_in(part) else self.resolve(part)

    def with_argument(self, left: Node, function: Function | None, right: Node, rest: Sequence[Node]) -> Node | None:
        """Return `left` applied to the bracket `right`, or None if they are factors."""
        bracket = bracket_of(right) or (
            right if function and isinstance(right, Group) and right.bracket == "{" else None
        )
        if bracket is None or isinstance(left, Mark):
            return None
        if function is None:
            call = self.letter_applied(left, bracket, isinstance(right, Derivative))
        else:
            items = tuple(map(self.resolve, bracket.items))
            arguments.check_bracketed_argument(function, items[0], rest)
            if function.name == "diff":
                call = leibniz.called_derivative(items, left)
            elif function.name == "Matrix":
                call = _called_matrix(items, left)
            else:
                call = arguments.applied(self.on_name(left), items)
        if call is None:
            return None
        call.at(left, bracket)
        if isinstance(right, Power):
            if right.raised and function and function.name != "exp":
                raise ReadError("Cannot tell whether this power is inside the function.", right.exponent.start)
            return Power(call, self.resolve(right.exponent), right.raised).at(left, right)
        return replace(right, operand=call).at(left, right) if isinstance(right, Derivative) else call

    def letter_applied(self, left: Node, bracket: Group, is_differentiated: bool) -> Node | None:
        inner = bracket.items[0]
        is_plain = len(bracket.items) == 1 and isinstance(inner, Symbol)
        head: Node | None = superscripted(left) if is_plain else None
        if is_plain and head is None and isinstance(left, Power) and isinstance(left.base, Symbol):
            is_function = left.base.stem not in ("d", "e", "pi", *DERIVATION_LETTERS)
            if is_function and isinstance(left.exponent, Number):
                call = Apply(left.base, bracket.items, 0, "raised").at(left, bracket)
                return Power(Group("(", (call,)).at(call), left.exponent)
        if head is None and not isinstance(left, Symbol | Derivative | Power | Fraction):
            return None
        if head is None:
            head = self.resolve(left)
        letter = head_of(head)
        if letter is None or (
            len(bracket.items) == 1 and not is_plain and (bracket.bracket == "[" or is_differentiated)
        ):
            return None
        if bracket.bracket == "[" and isinstance(inner, Symbol) and is_capital(inner) and letter.stem.islower():
            return None  # a rate constant times a concentration: k[A]
        items = tuple(map(self.resolve, bracket.items))
        is_known = letter.plain in self.applied
        if len(items) == 1 and (isinstance(inner, Sum) or contains(items[0], (Derivation, Matrix))):
            is_customary = letter.plain in FUNCTION_LETTERS or (letter.stem in ("J", "Y") and letter.index is not None)
            if not isinstance(inner, Sum):
                is_customary = letter.plain in _OPERATOR_FUNCTIONS and not contains(items[0], Matrix)
            if not is_known and (letter.plain in self.bare or not (is_customary or letter.plain in self.marked)):
                return None
        if not isinstance(head, Derivative):
            return Apply(letter, items, certain=is_known)
        if head.variable is not None and items == (head.variable,):
            return replace(head, operand=Apply(letter, items).at(letter))
        if head.variable is not None and not isinstance(inner, Number | Symbol):
            return None
        return Apply(letter, items, head.order, head.style, is_known)

    def written_out(self, sign: Function, head: Node, body: Sequence[Node]) -> Node:
        """Write out a sum or product whose bounds are numbers."""
        scripts = list(head.walk())
        start = next((part for part in scripts if isinstance(part, Assignment)), None)
        last = next((integer_value(part.exponent) for part in scripts if isinstance(part, Power)), None)
        first = integer_value(start.value) if start else None
        if start is None or first is None or last is None or not body or not isinstance(start.target, Symbol):
            raise ReadError("A sum or product is read only if its bounds are numbers.", sign.start)
        limits.enforce(last - first, limits.EXPONENT, "The length of a sum or product", sign.start)
        parts: list[Node] = []
        for value in range(first, last + 1):
            parts.append(Group("(", (self.resolve(_instance(product(body), start.target.plain, value)),)).at(head))
        return Group("(", ((total if sign.name == "sum" else product)(parts),)).at(head, body[-1])


def _instance(node: Node, index: str, value: int) -> Node:
    if not isinstance(node, Symbol):
        return node.mapped(lambda child: _instance(child, index, value))
    if node.plain == index:
        return Group("[", (number(value),)).at(node) if value < 0 else number(value).at(node)
    if node.index is None or index not in (part.plain for part in node.index.walk() if isinstance(part, Symbol)):
        return node
    if not isinstance(node.index, Symbol) or value < 0:
        raise ReadError("Cannot work out this subscript.", node.start)
    return Symbol(f"{node.stem}_{value}", f"{node.latex.rpartition('_')[0]}_{{{value}}}", number(value)).at(node)


def _called_matrix(items: Sequence[Node], place: Node) -> Matrix:
    rows = items[0].items if len(items) == 1 and isinstance(items[0], Group) else items
    cells = [row.items if isinstance(row, Group) and row.bracket == "[" else (row,) for row in rows]
    if len(set(map(len, cells))) != 1:
        raise ReadError("The rows of the matrix differ in length.", place.start)
    return Matrix(len(cells[0]), tuple(cell for row in cells for cell in row))
