"""An integrand as a sum of rational functions times products of other things, which stay as they are written."""

from __future__ import annotations

from functools import lru_cache, reduce
from math import comb

import sympy as sp

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.kernels import tidy
from vessiot_solver.closed_forms.tidy import product

LARGEST_POWER = 400
"""A higher power is not multiplied out."""
MOST_TERMS = 200

Summands = dict[sp.Expr, sp.Expr]
"""The rational coefficient of each product."""


@lru_cache(maxsize=4096)
def is_rational(expression: sp.Expr) -> bool:
    """Return whether the expression is a rational function of `X`, whatever its constants."""
    if expression.is_Atom:
        return True
    if expression.is_Add or expression.is_Mul:
        return all(map(is_rational, expression.args))
    if expression.is_Pow and expression.exp.is_Integer and abs(expression.exp) <= LARGEST_POWER:
        return is_rational(expression.base)
    return not quick.varies(expression)


def summands(expression: sp.Expr) -> Summands:
    """Multiply out the sums that are not rational.

    >>> from vessiot_solver.closed_forms import X
    >>> summands((X + sp.exp(X)) ** 2)
    {1: _x**2, exp(_x): 2*_x, exp(2*_x): 1}
    """
    if is_rational(expression):
        return {sp.S.One: expression} if expression != 0 else {}
    if expression.is_Add:
        return _collect([pair for term in expression.args for pair in summands(term).items()])
    if expression.is_Mul:
        return reduce(_multiply, map(summands, expression.args))
    if expression.is_Pow and expression.base.is_Add and expression.exp.is_Integer and 0 < expression.exp < MOST_TERMS:
        inner, power = summands(expression.base), int(expression.exp)
        if not is_rational(expression.base) and comb(len(inner) + power - 1, power) <= MOST_TERMS:
            return reduce(_multiply, [inner] * power)
    return {expression: sp.S.One}


def _collect(pairs: list[tuple[sp.Expr, sp.Expr]]) -> Summands:
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for factor, coefficient in pairs:
        groups.setdefault(factor, []).append(coefficient)
    return {factor: total for factor, terms in groups.items() if (total := quick.plus(*terms)) != 0}


def _multiply(left: Summands, right: Summands) -> Summands:
    pairs = []
    for a, f in left.items():
        checkpoint()
        for b, g in right.items():
            if a == 1 or b == 1:
                pairs.append((b if a == 1 else a, quick.times(f, g)))
            elif (joined := product(a, b)).is_Mul:
                rational, other = sp.sift(joined.args, is_rational, binary=True)
                pairs.append((quick.times(*other), quick.times(f, g, *rational)))
            else:
                pairs += [(c, f * g * h) for c, h in summands(joined).items()]
    return _collect(pairs)


def has_huge_power(expression: sp.Expr) -> bool:
    return any(p.exp.is_Rational and abs(p.exp) > LARGEST_POWER for p in quick.parts_of_kind(expression, sp.Pow))


def tidied(expression: sp.Expr) -> sp.Expr:
    """Collect and cancel, unless that would multiply out a huge power."""
    return expression if has_huge_power(expression) else tidy(expression)


def as_sum(terms: Summands) -> sp.Expr:
    return quick.plus(*(product(coefficient, factor) for factor, coefficient in terms.items()))
