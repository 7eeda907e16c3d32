"""Ordinary linear equations that do not look like one: with subscripts, compound names, or divided through."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import pairwise

from vessiot_grammar.meaning import conventions
from vessiot_grammar.meaning.arithmetic import rational_value
from vessiot_grammar.meaning.context import Context
from vessiot_grammar.meaning.leibniz import differential_letter
from vessiot_grammar.meaning.neighbours import superscripted, with_star
from vessiot_grammar.meaning.nodes import (
    Derivation,
    contains,
    factors_of,
    mentions,
    product,
    symbols_in,
    terms_of,
    total,
    unbracketed,
    unsigned,
)
from vessiot_grammar.syntax import symbols
from vessiot_grammar.syntax.tree import Derivative, Fraction, Group, Node, Power, Product, Signed, Sum, Symbol, number

_PARTIAL = re.compile(r"[xyztr]+|(?:theta|phi|xi|eta)+")


def with_subscript_derivatives(members: Sequence[Node], context: Context) -> Sequence[Node]:
    """Put derivatives in place of `y_{xx}` and `y'_x`, if one letter has such subscripts, all in one variable."""
    letters = symbols_in(members)
    found = {name: match for name in letters if (match := conventions.SUBSCRIPT_DERIVATIVE.fullmatch(name))}
    if any(map(conventions.PLAIN_SUBSCRIPT_DERIVATIVE.fullmatch, found)):
        found = {name: match for name, match in found.items() if conventions.PLAIN_SUBSCRIPT_DERIVATIVE.fullmatch(name)}
    elif len(found) < 2 or any(match[3] not in letters for match in found.values()):
        return members
    if len({match.group(1, 3) for match in found.values()}) != 1:
        return members
    stem, variable = next(iter(found.values())).group(1, 3)
    orders = {name: len(match[2]) // len(variable) for name, match in found.items()}
    others = letters.keys() - found.keys() - {stem, variable}
    siblings = {name.partition("_")[2] for name in others if letters[name].stem == stem}
    nodes = [node for member in members for node in member.walk()]
    primed = [n for n in nodes if isinstance(n, Derivative) and mentions(n, found)]
    if (
        stem == variable
        or not siblings <= conventions.LEVEL_SUBSCRIPTS
        or any(name in ("x", "y", "z", "t") or _PARTIAL.fullmatch(name.partition("_")[2]) for name in others)
        or any(not isinstance(n.operand, Symbol) or n.order != orders[n.operand.plain] for n in primed)
        or any(n.style != "prime" or nodes.count(n.operand) > nodes.count(n) for n in primed)
        or (stem == "v" and max(orders.values()) == 1)
        or not (primed or max(orders.values()) > 1)
        or (len(found) == 1 and stem not in letters and not primed and not context.lenient)
        or (context.about_partials and not primed)
    ):
        return members

    def rewritten(node: Node) -> Node:
        letter = node.operand if isinstance(node, Derivative) else node
        if isinstance(letter, Symbol) and letter.plain in found:
            unknown = Symbol(stem, letter.latex.partition("_")[0]).at(letter)
            own = Symbol(variable, symbols.letter(variable).latex).at(letter)
            return Derivative(unknown, orders[letter.plain], "call", own).at(node)
        return node.mapped(rewritten)

    return [rewritten(member) for member in members]


def with_source_point(members: Sequence[Node]) -> Sequence[Node]:
    """Make a parameter of x' if there is a `δ(x - x')`, as in the equation of a Green's function."""
    if not any(mentions(member, ("delta",)) for member in members):
        return members
    products = (node.factors for member in members for node in member.walk() if isinstance(node, Product))
    for left, right in (pair for factors in products for pair in pairwise(factors)):
        match right:
            case Group("(", (Sum((Symbol() as letter, Signed("-", Derivative(primed, 1, "prime") as point))),)) if (
                left == Symbol("delta", "") and primed == letter
            ):
                name = Symbol(f"{letter.plain}_prime", f"{{{letter.latex}'}}")
                return [_replaced(member, point, name) for member in members]
    return members


def with_primed_names(members: Sequence[Node], context: Context) -> Sequence[Node]:
    """Make names of the u' of `du'/dt = -u'`, the k' of `ẍ = -k'x` and the α' of Riemann's `1 - α - α'`."""
    nodes = [node for member in members for node in member.walk()]
    primed = [n for n in nodes if isinstance(n, Derivative) and (n.style, n.order) == ("prime", 1)]
    letters = {n.operand for n in primed if isinstance(n.operand, Symbol)}
    if not letters:
        return members
    inside = [operand for node in nodes if (operand := _differentiated(node))]
    sums = [[unsigned(term) for term in node.terms] for node in nodes if isinstance(node, Sum)]
    names = set()
    for letter in letters:
        mark = Derivative(letter, 1)
        is_constant = letter.stem in conventions.PRIMED_CONSTANTS and letter.plain not in context.functions
        is_operand = mark in inside and letter.plain != "y"
        if inside and nodes.count(letter) == primed.count(mark) and (is_constant or is_operand):
            names.add(f"{letter.plain}_prime")
        if is_constant and any(letter in terms and mark in terms and number(1) in terms for terms in sums):
            names.add(f"{letter.plain}_prime")
    return [renamed_primes(member, names) for member in members] if names else members


def with_raised_names(members: Sequence[Node]) -> Sequence[Node]:
    """Make one symbol of `y_j^k` or `y^*`, if it has a prime and its letter never comes without the superscript."""
    nodes = [node for member in members for node in member.walk()]
    for power in [unbracketed(node.operand) for node in nodes if isinstance(node, Derivative)]:
        if not isinstance(power, Power) or not isinstance(base := power.base, Symbol):
            continue
        same = [n for n in nodes if isinstance(n, Power) and n.base == base and n.raised == power.raised]
        name = with_star(power) or superscripted(power)
        if name is not None and 1 < len(same) == nodes.count(base):
            for old in (Group("(", (power,)), *same):
                members = [_replaced(member, old, name) for member in members]
    return members


def _differentiated(node: Node) -> Node | None:
    """Return what stands under a dot or above the line of a Leibniz quotient, in a tree that is not resolved."""
    match node:
        case Derivative(operand, _, "dot"):
            return operand
        case Fraction(above, below) if all(differential_letter(factors_of(part)[0]) for part in (above, below)):
            return unbracketed(product(factors_of(above)[1:]))
    return None


def renamed_primes(node: Node, names: Container[str]) -> Node:
    """Put a symbol in place of each `k'` for which `k_prime` is among `names`."""
    match node:
        case Derivative(Symbol(plain, latex), 1, "prime") if f"{plain}_prime" in names:
            return Symbol(f"{plain}_prime", f"{{{latex}'}}").at(node)
    return node.mapped(lambda child: renamed_primes(child, names))


def with_joined_names(node: Node, names: Container[str]) -> Node:
    """Make one symbol of two letters that touch and spell one of `names`, such as Re. The tree is resolved."""
    if not names:
        return node
    node = node.mapped(lambda child: with_joined_names(child, names))
    if not isinstance(node, Product):
        return node
    factors = [node.factors[0]]
    for factor in node.factors[1:]:
        first, is_power = factors[-1], isinstance(factor, Power) and rational_value(factor.exponent) is not None
        second = factor.base if isinstance(factor, Power) and is_power else factor
        if (
            isinstance(first, Symbol)
            and isinstance(second, Symbol)
            and first.end == second.start
            and first.plain + second.stem in names
        ):
            name = Symbol(first.plain + second.plain, first.latex + second.latex, second.index).at(first, second)
            factors[-1] = replace(factor, base=name).at(first, factor) if isinstance(factor, Power) else name
        else:
            factors.append(factor)
    return product(factors)


def _replaced(node: Node, old: Node, new: Symbol) -> Node:
    return replace(new).at(node) if node == old else node.mapped(lambda child: _replaced(child, old, new))


def multiplied_through(tree: Node, unknown: Symbol) -> Node | None:
    """Return `X'' + λX` for the bound tree `X''/X + λ`, as separation of variables leaves it; None for other forms."""
    if not mentions(tree, {unknown.plain}):
        return product([Group("(", (tree,)).at(tree), unknown])
    match tree := unbracketed(tree):
        case Signed(sign, operand):
            inner = multiplied_through(operand, unknown)
            return inner and Signed(sign, inner).at(tree)
    if len(terms_of(tree)) > 1:
        terms = [multiplied_through(term, unknown) for term in terms_of(tree)]
        return total([term for term in terms if term]) if all(terms) else None
    factors = list(factors_of(tree))
    for index, factor in enumerate(factors):
        if isinstance(factor, Fraction) and unknown in (below := list(factors_of(factor.denominator))):
            below[below.index(unknown)] = number(1).at(unknown)
            factors[index] = Fraction(factor.numerator, product(below)).at(factor)
            return product(factors)
        if contains(factor, (Derivative, Derivation)):
            break
    return None
