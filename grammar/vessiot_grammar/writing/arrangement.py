"""The order in which a person writes terms and factors, and what goes under the fraction bar."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from vessiot_grammar.writing.signs import PLUS_MINUS
from vessiot_solver.closed_forms.symbols import T, X

Power = tuple[sp.Expr, sp.Expr]
"""A base and its exponent."""

TRIGONOMETRIC = ("cos", "sin", "tan", "cot", "sec", "csc", "cosh", "sinh", "tanh", "coth", "sech", "csch")
ELEMENTARY = (*TRIGONOMETRIC, "log", *("a" + name for name in TRIGONOMETRIC))
LARGE = (sp.Integral, sp.Sum, sp.Product)
"""What is too tall to stand in a fraction."""

PI, IMAGINARY, SURD, PARAMETER, CONSTANT, VARIABLE, ALGEBRAIC, EXPONENTIAL, BRACKET, SPECIAL, APPLIED, TALL = range(12)


@dataclass
class Term:
    """A product, taken apart: ±p/q · above / below · after."""

    negative: bool
    two_signs: bool
    p: int
    q: int
    above: list[Power]
    below: list[Power]
    after: list[Power]

    @property
    def is_monomial(self) -> bool:
        """Whether the numerator is short enough to share a fraction bar with q."""
        return all(_rank(power)[0] <= VARIABLE for power in self.above)

    @property
    def numbers(self) -> int:
        """How many factors at the front are numbers, such as π and √2."""
        return sum(_rank(power)[0] <= SURD for power in self.above)


def split(factors: Iterable[sp.Expr]) -> Term:
    """Take a product apart. Whole and square-root powers go below the bar; x^(-1/4) only joins others there."""
    p = q = 1
    two_signs, powers, pending = False, [], list(factors)
    while pending:
        factor = pending.pop()
        if factor.is_Mul:
            pending.extend(factor.args)
        elif factor.is_Rational:
            p, q = p * factor.p, q * factor.q
        elif factor.is_Symbol and factor == PLUS_MINUS:
            two_signs = True
        elif factor is sp.S.NegativeInfinity:
            p, pending = -p, [*pending, sp.oo]
        elif factor.is_Add and all(map(is_negative, factor.args)):
            p, pending = -p, [*pending, -factor]
        elif factor.is_Pow or isinstance(factor, sp.exp):
            powers.append((factor.base, factor.exp))
        else:
            powers.append((factor, sp.S.One))
    if len(powers) > 1:
        powers = sorted(_joined_radicals(powers), key=_rank)
    inverted = [e.is_Rational and e.p < 0 and b is not sp.E for b, e in powers]
    has_bar = any(flag and e.q <= 2 for flag, (_, e) in zip(inverted, powers, strict=True))
    term = Term(p < 0, two_signs, abs(p), q, [], [], [])
    for flag, (base, exponent) in zip(inverted, powers, strict=True):
        if flag and has_bar:
            term.below.append((base, -exponent))
        else:
            (term.after if _holds(base)[2] else term.above).append((base, exponent))
    return term


def _joined_radicals(powers: list[Power]) -> list[Power]:
    """Put the roots of positive integers under one sign, with a letter's root of the same index: √2 √a is √(2a)."""
    radicands: dict[sp.Expr, sp.Expr] = {}
    rest = []
    for base, exponent in powers:
        if base.is_Integer and base.p > 1 and exponent.is_Rational and 0 < exponent.p < exponent.q <= 4:
            index = sp.Rational(1, exponent.q)
            radicands[index] = radicands.get(index, 1) * base**exponent.p
        else:
            rest.append((base, exponent))
    for index, radicand in radicands.items():
        partner = next((power for power in rest if power[1] == index and (power[0].is_Atom or power[0].is_Mul)), None)
        if partner is not None and partner[0] is not sp.E:
            rest.remove(partner)
            radicand *= partner[0]
        rest.append((radicand, index))
    return rest


def ordered_terms(expression: sp.Expr, leading: bool = True) -> list[sp.Expr]:
    """Return the terms by descending powers, but if `leading` begin with a positive one where that keeps the pattern.

    >>> ordered_terms(1 + X + X**2), ordered_terms(1 - X**2)
    ([_x**2, _x, 1], [1, -_x**2])
    """
    if not expression.is_Add:
        return [expression]
    keyed = sorted(((_place(term), term) for term in expression.args), key=lambda pair: pair[0])
    terms = [term for _, term in keyed]
    if leading and is_negative(terms[0]):
        first = keyed[0][0]
        for position, (place, term) in enumerate(keyed):
            fits = place[:5] == first[:5] or (len(terms) == 2 and place[:2] == first[:2] and place[4] == first[4])
            if fits and not is_negative(term):
                terms.insert(0, terms.pop(position))
                break
    return terms


def is_negative(term: sp.Expr) -> bool:
    """Whether a term is written with a minus sign."""
    number = term.args[0] if term.is_Mul else term
    return bool(number.is_Rational and number.p < 0)


@lru_cache(maxsize=4096)
def _holds(expression: sp.Basic) -> tuple[bool, bool, bool]:
    """Whether it holds the variable, a function of the variable, and an integral or a sum."""
    if not expression.args:
        return expression in (X, T), False, False
    varies, function, large = map(any, zip(*map(_holds, expression.args), strict=True))
    is_large = isinstance(expression, LARGE)
    return varies, function or (varies and (is_large or expression.is_Function)), large or is_large


def _rank(power: Power) -> tuple[Any, ...]:
    base, exponent = power
    varies, transcendental, large = _holds(base)
    if large:
        return TALL, _spelling(base)
    if (base is sp.E and exponent != 1) or _holds(exponent)[0]:
        return EXPONENTIAL, _spelling(base)
    if base.is_Atom and not base.is_Symbol:
        return PI if base is sp.pi else IMAGINARY if base is sp.I else SURD, _spelling(base)
    if base.is_Symbol:
        return (VARIABLE, ("1" if base == T else "0",)) if varies else (PARAMETER, (base.name.swapcase(),))
    if not varies:
        return CONSTANT, _spelling(base)
    if not transcendental:
        return ALGEBRAIC, _spelling(base)
    name = type(base).__name__
    if name in ELEMENTARY:
        return APPLIED, ("" if name == "sin" else name, *_spelling(base))
    return BRACKET if base.is_Add else SPECIAL, _spelling(base)


@lru_cache(maxsize=4096)
def _spelling(expression: sp.Basic) -> tuple[str, ...]:
    """A cheap key that orders expressions of one kind: the shorter first, and x - 1 before x + 1."""
    if expression.is_Rational:
        return ("0", f"{'+' if expression.p < 0 else '-'}{abs(expression.p):012}/{expression.q}")
    if not expression.args:
        return ("0", getattr(expression, "name", type(expression).__name__))
    parts = [part for argument in expression.args for part in _spelling(argument)]
    return (f"1{len(parts):05}", type(expression).__name__, *parts)


def _place(term: sp.Expr) -> tuple[Any, ...]:
    """Order terms: by powers of T, functions first, by powers of x, real first, by powers of parameters."""
    degrees, kernel, names = {X: 0.0, T: 0.0}, list[tuple[str, ...]](), []
    imaginary, weight, surds = False, 0.0, []
    for factor in sp.Mul.make_args(term):
        if factor.is_Rational:
            continue
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        size = exponent.p / exponent.q if exponent.is_Rational else 1.0
        varies, transcendental, _ = _holds(base)
        if base is sp.I or base == PLUS_MINUS:
            imaginary = True
        elif transcendental or (not exponent.is_Rational and _holds(factor)[0]):
            kernel.append(_spelling(factor))
        elif base in degrees:
            degrees[base] += size
        elif varies:
            degrees[X] += size * _degree(base)
            surds.append(_spelling(factor))
        elif base.is_Symbol or (base.is_Add and exponent.is_Integer):
            weight += size
            names.append(((base.name.swapcase(),) if base.is_Symbol else ("~", *_spelling(base)), -size))
        else:
            surds.append(_spelling(factor))
    return -degrees[T], not kernel, kernel, -degrees[X], imaginary, -weight, sorted(names), surds


def _degree(expression: sp.Expr) -> float:
    if expression.is_Add or expression.is_Mul:
        degrees = [_degree(argument) for argument in expression.args]
        return max(degrees) if expression.is_Add else sum(degrees)
    if expression.is_Pow and expression.exp.is_Rational:
        return _degree(expression.base) * expression.exp.p / expression.exp.q
    return float(expression == X)
