"""Cheap rewritings that keep the value of a closed form on every branch."""

from __future__ import annotations

from collections.abc import Collection
from math import gcd, lcm

import sympy as sp

from vessiot_solver.closed_forms import quick


def product(*factors: sp.Expr) -> sp.Expr:
    """Multiply, joining the powers of each base and all exponentials.

    >>> from vessiot_solver.closed_forms import X
    >>> a = sp.Symbol("a")
    >>> product(X**a, X, sp.exp(X), sp.exp(-a * X))
    _x**(a + 1)*exp(-_x*a + _x)
    """
    if (plain := quick.sorted_product(factors)) is not None:
        return plain
    powers: dict[sp.Expr, list[sp.Expr]] = {}
    for whole in factors:
        for factor in sp.Mul.make_args(whole):
            if factor is not sp.S.One:
                powers.setdefault(factor if factor.is_Number else factor.as_base_exp()[0], []).append(factor)
    return quick.times(*(alike[0] if len(alike) == 1 else _joined(base, alike) for base, alike in powers.items()))


def _joined(base: sp.Expr, powers: list[sp.Expr]) -> sp.Expr:
    exponent = quick.plus(*(sp.S.One if power.is_Number else power.as_base_exp()[1] for power in powers))
    return quick.power(base, exponent)


def complex_product(left: tuple[sp.Expr, sp.Expr], right: tuple[sp.Expr, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
    """Multiply two values that are given by their real and imaginary parts."""
    (a, b), (c, d) = left, right
    return quick.plus(quick.times(a, c), -quick.times(b, d)), quick.plus(quick.times(a, d), quick.times(b, c))


def without_constant_factor(expression: sp.Expr, varying: Collection[sp.Symbol] = ()) -> sp.Expr:
    """Return a constant multiple without a common factor free of `X` and of the varying names (algebraic functions).

    >>> from vessiot_solver.closed_forms import X
    >>> without_constant_factor(-X * sp.sqrt(2) / 4 - sp.sqrt(2) * sp.log(X) / 2)
    _x + 2*log(_x)
    """
    pairs = [quick.constant_and_rest(term, varying) for term in sp.Add.make_args(expression)]
    shifts = {
        quick.plus(
            *(
                term
                for f in sp.Mul.make_args(rest)
                if f.func is sp.exp
                for term in sp.Add.make_args(f.exp)
                if not quick.varies(term, varying)
            )
        )
        for _, rest in pairs
    }
    if len(shifts) == 1 and shifts != {0}:
        pairs = [(constant, product(rest, sp.exp(-min(shifts)))) for constant, rest in pairs]
    if len(pairs) == 1:
        return pairs[0][1]
    common = _common_factor([constant for constant, _ in pairs])
    if 2 * sum((constant / common).could_extract_minus_sign() for constant, _ in pairs) > len(pairs):
        common = -common
    return quick.plus(*(quick.times(constant / common, rest) for constant, rest in pairs))


def _common_factor(constants: list[sp.Expr]) -> sp.Expr:
    if any(c.is_Rational for c in constants) and all(map(_is_monomial, constants)):
        numbers = [c.as_coeff_Mul(rational=True)[0] for c in constants]
        return sp.Rational(gcd(*(n.p for n in numbers)), lcm(*(n.q for n in numbers)))
    marked = sp.Add(*(constant * sp.Dummy() for constant in constants))
    return sp.gcd_terms(marked, clear=True, fraction=True).as_independent(sp.Dummy, as_Add=False)[0]


def _is_monomial(constant: sp.Expr) -> bool:
    """Whether it has no sum and no denominator but that of its rational factor."""
    factors = sp.Mul.make_args(constant)
    return all(f.is_Atom or (f.is_Pow and f.base.is_Atom and f.exp.is_Rational and f.exp.p > 0) for f in factors)


def size(expression: sp.Basic) -> int:
    """Count the nodes, as a measure of how long the formula is."""
    parts = [expression]
    for part in parts:
        parts += part.args
    return len(parts)
