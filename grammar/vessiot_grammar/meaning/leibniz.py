"""Derivatives that name their variable: Leibniz quotients, and the `diff` of the plain syntax."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from vessiot_grammar import limits
from vessiot_grammar.meaning.nodes import Derivation, factors_of, mentions, product, unbracketed
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.tree import Derivative, Function, Group, Mark, Node, Power, Signed, Symbol, integer_value

Resolver = Callable[[Node], Node]


def differential_letter(node: Node) -> Symbol | None:
    """Return the letter of `d`, `∂` or a power of one."""
    base = node.base if isinstance(node, Power) else node
    return base if isinstance(base, Symbol) and base.plain in ("d", "partial") else None


def order_of(exponent: Node) -> int:
    order = integer_value(exponent)
    if order is None or order < 0:
        raise ReadError("The order of a derivative must be a whole number.", exponent.start)
    limits.enforce(order, limits.ORDER, "The order", exponent.start)
    return order


def denominator_length(factors: Sequence[Node]) -> int:
    """Return how many of the factors make up a `dx`, `dx^2` or `(dx)^2` at their start; 0 if none do."""
    if len(factors) > 1 and differential_letter(factors[0]):
        return 2
    inner = factors[0].base if factors and isinstance(factors[0], Power) else factors[0] if factors else None
    if isinstance(inner, Group) and len(inner.items) == 1:
        parts = factors_of(inner.items[0])
        return int(len(parts) == 2 and differential_letter(parts[0]) is not None)
    return 0


def quotient(numerator: Node, denominator: Node, resolve: Resolver) -> Node | None:
    """Return the derivative or derivation that a fraction spells, or None if it is an ordinary fraction."""
    if isinstance(numerator, Signed):
        inner = quotient(numerator.operand, denominator, resolve)
        return inner and Signed(numerator.sign, inner).at(numerator, inner)
    above, below = factors_of(numerator), factors_of(denominator)
    position = next((i for i, factor in enumerate(above) if differential_letter(factor)), None)
    if position is None and len(below) == 2 and denominator_length(below) and mentions(above[0], {"D", "delta"}):
        raise ReadError("This seems to be a covariant or a material derivative.", numerator.start)
    if position is None or not any(denominator_length(below[i:]) for i in range(len(below))):
        return None
    if len(below) == 3 and below[1] == Function("log") and isinstance(above[position], Symbol):
        inner = quotient(numerator, product([below[0], unbracketed(below[2])]), resolve)
        return inner and product([unbracketed(below[2]), inner])
    if denominator_length(below) != len(below):
        raise ReadError("This is not a derivative in one variable.", denominator.start)
    before, head, operand = above[:position], above[position], above[position + 1 :]
    letter = differential_letter(head)
    assert letter is not None
    order = order_of(head.exponent) if isinstance(head, Power) else 1
    variable = _variable(below, order)
    style = "partial" if letter.plain == "partial" else "leibniz"
    result: Node = Derivation(variable, order, False, style, letter.latex)
    if operand:
        result = Derivative(resolve(product(operand)), order, style, variable, letter.latex)
    result.at(head, denominator)
    return product([resolve(product(before)), result]) if before else result


def _variable(below: Sequence[Node], order: int) -> Symbol:
    written = below[-1]
    last, power = (written.base, order_of(written.exponent)) if isinstance(written, Power) else (written, 1)
    if len(below) == 1 and isinstance(last, Group):
        last = factors_of(last.items[0])[-1]
    if not isinstance(last, Symbol) or (len(below) == 2 and isinstance(below[0], Power)):
        raise ReadError("Cannot tell the variable of this derivative.", below[0].start)
    if power != order:
        raise ReadError("The orders above and below the line of this derivative differ.", below[0].start)
    return last


def with_slashed_quotients(factors: Sequence[Node], as_fraction: Callable[[Node, Node], Node]) -> list[Node]:
    """Replace each `dy/dx` and `d/dx` among the factors of a term by a fraction."""
    result: list[Node] = []
    index = 0
    while index < len(factors):
        factor = factors[index]
        length = (
            denominator_length(factors[index + 1 : index + 3]) if type(factor) is Mark and factor.sign == "/" else 0
        )
        first = len(result) - 1
        while length and first >= 0 and not differential_letter(result[first]):
            first = -1 if isinstance(result[first], Mark) or len(result) - first > 3 else first - 1
        if length and first >= 0 and not isinstance(factors[index + length], Mark):
            result[first:] = [as_fraction(product(result[first:]), product(factors[index + 1 : index + 1 + length]))]
            index += length
        else:
            result.append(factor)
        index += 1
    return result


def called_derivative(arguments: Sequence[Node], place: Node) -> Derivative:
    """Read the arguments of `diff(y, x, 2)`, `diff(y, x, x)`, `diff(y, x$2)` or `Derivative(y, (x, 2))`."""
    variables: list[Symbol] = []
    order = 0 if arguments[1:] else 1
    previous: Node | None = None
    for argument in arguments[1:]:
        for part in argument.items if isinstance(argument, Group) else (argument,):
            if isinstance(part, Symbol):
                variables.append(part)
                order += 1
            else:
                order += order_of(part) - isinstance(previous, Symbol)
            previous = part
    if len(set(variables)) > 1:
        raise ReadError("This derivative has several variables, or an order that is no number.", variables[-1].start)
    limits.enforce(order, limits.ORDER, "The order", place.start)
    return Derivative(arguments[0], order, "call", variables[0] if variables else None)
