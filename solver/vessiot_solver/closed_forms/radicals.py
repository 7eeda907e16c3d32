"""The roots of a polynomial in radicals, where they are short enough to be worth reading."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd

import sympy as sp
from flint import fmpz_poly

from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.symbols import T


def looks_negative(value: sp.Expr) -> bool:
    """Return whether the value is negative, taking every parameter for positive."""
    if value.is_Rational:
        return value.p < 0
    if value.is_number:
        return bool(value.is_negative)
    if value.is_Add:
        return all(map(looks_negative, value.args))
    return value.is_Mul and sum(map(looks_negative, value.args)) % 2 == 1


def real_and_imaginary(value: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """Write the value as a + i b with a and b free of i, if expanding does that."""
    if not quick.has_i(value):
        return value, sp.S.Zero
    real, imaginary = list[sp.Expr](), list[sp.Expr]()
    for term in sp.Add.make_args(quick.expanded(value)):
        factors = sp.Mul.make_args(term)
        rest = [factor for factor in factors if factor is not sp.I]
        if any(map(quick.has_i, rest)):
            return None
        (real if len(rest) == len(factors) else imaginary).append(quick.times(*rest))
    return quick.plus(*real), quick.plus(*imaginary)


def principal_root(value: sp.Expr) -> sp.Expr:
    """Return a square root, as a + i b if the value is negative or a complex number."""
    squares = [f for f in sp.Mul.make_args(value) if f.is_Pow and f.exp.is_even]
    if squares:
        return sp.Mul(*(f.base ** (f.exp // 2) for f in squares)) * principal_root(value / sp.Mul(*squares))
    if looks_negative(value):
        return quick.times(sp.I, quick.power(-value, sp.S.Half))
    if value.is_number and (parts := real_and_imaginary(value)) and parts[1] != 0:
        modulus = sp.sqrt(sp.expand(parts[0] ** 2 + parts[1] ** 2))
        sign = -1 if parts[1].is_negative else 1
        return sp.sqrt((modulus + parts[0]) / 2) + sign * sp.I * sp.sqrt((modulus - parts[0]) / 2)
    return quick.power(value, sp.S.Half)


@lru_cache(maxsize=256)
def _turn(fraction: sp.Rational) -> sp.Expr:
    """Return exp(2πi fraction)."""
    angle = 2 * sp.pi * fraction
    return sp.cos(angle) + sp.I * sp.sin(angle)


def radical_roots(coefficients: Sequence[sp.Expr]) -> list[sp.Expr] | None:
    """Return the roots of a squarefree polynomial, given from degree 0 upward, or None.

    Known are: degree 2, binomials, cyclotomic polynomials, even polynomials whose half is known, and shifts of these.

    >>> radical_roots([sp.Integer(c) for c in (2, 0, -4, 0, 1)])
    [sqrt(sqrt(2) + 2), -sqrt(sqrt(2) + 2), sqrt(2 - sqrt(2)), -sqrt(2 - sqrt(2))]
    """
    degree = len(coefficients) - 1
    c = list(coefficients) if coefficients[-1] is sp.S.One else [value / coefficients[-1] for value in coefficients]
    if degree == 1:
        return [-c[0]]
    if degree == 2 and c[1] == 0:
        return [root := principal_root(-c[0]), -root]
    if not any(c[1:-1]):
        negative = looks_negative(-c[0])
        modulus = (c[0] if negative else -c[0]) ** sp.Rational(1, degree)
        turns = sorted((sp.Rational(2 * k + negative, 2 * degree) for k in range(degree)), key=lambda t: (2 * t).q != 1)
        return [sp.expand_mul(modulus * _turn(t)) for t in turns]
    if degree > 2 and all(value.is_Integer for value in c) and (order := _cyclotomic_order(c)):
        return [_turn(sp.Rational(k, order)) for k in range(order) if gcd(k, order) == 1]
    if degree % 2 == 0 and not any(c[1::2]):
        squares = radical_roots(c[::2])
        return squares and [sign * principal_root(square) for square in squares for sign in (1, -1)]
    if c[-2] != 0 and degree <= 8:
        centre = -c[-2] / degree
        moved = sp.expand(sum(value * (T + centre) ** k for k, value in enumerate(c)))
        shifted = [moved.coeff(T, k) for k in range(degree - 1)]
        found = radical_roots([*map(sp.factor, shifted), sp.S.Zero, sp.S.One])
        return found and [centre + root for root in found]
    return None


def _cyclotomic_order(coefficients: Sequence[sp.Expr]) -> int:
    return int(fmpz_poly([int(c) for c in coefficients]).is_cyclotomic())
