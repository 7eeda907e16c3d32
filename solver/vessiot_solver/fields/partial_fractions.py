"""Squarefree and Hermite decompositions of rational functions, and residues."""

from __future__ import annotations

from contextlib import suppress
from itertools import count

from flint import fmpq_poly, nmod_poly

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields.elements import Polynomial, RationalFunction
from vessiot_solver.fields.factoring import irreducible_factors
from vessiot_solver.fields.field import QQ
from vessiot_solver.fields.lifting import lift
from vessiot_solver.fields.modular import Reduction
from vessiot_solver.fields.polynomials import monic

_SMALL_DEGREE = 30


class _NotShort(Exception):
    """Many primes have not given the quotient."""


def squarefree_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the monic, coprime, squarefree p with their powers k in the polynomial (Yun)."""
    slope = polynomial.derivative()
    common = polynomial.gcd(slope)
    rest, slope, power, result = polynomial // common, slope // common, 1, []
    while rest.degree() > 0:
        slope -= rest.derivative()
        factor = monic(rest.gcd(slope))
        if factor.degree() > 0:
            result.append((factor, power))
        rest, slope, power = rest // factor, slope // factor, power + 1
    return result


def divide_modulo(top: Polynomial, bottom: Polynomial, modulus: Polynomial) -> Polynomial:
    """Return top/bottom in K[x]/(modulus); `bottom` must be coprime to the modulus."""
    if modulus.degree() == 1:
        return (top % modulus) / (bottom % modulus)[0]
    if modulus.degree() > _SMALL_DEGREE and all(isinstance(p, fmpq_poly) for p in (top, bottom, modulus)):
        quotient = _short_quotient(top, bottom, modulus)
        if quotient is not None:
            return quotient
    return (top % modulus) * (bottom % modulus).xgcd(modulus)[1] % modulus


def _short_quotient(top: fmpq_poly, bottom: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly | None:
    """Find the quotient modulo primes if it is about as long as the data; the inverse is n times as long."""
    height = max(p.numer().height_bits() + p.denom().bit_length() for p in (top, bottom, modulus))
    primes = count()

    def image(reduction: Reduction) -> list[nmod_poly]:
        if next(primes) > 4 + height // 15:
            raise _NotShort
        a, b, m = map(reduction.polynomial, (top, bottom, modulus))
        common, inverse, _ = (b % m).xgcd(m)
        if m.degree() < modulus.degree() or common.degree():
            raise ZeroDivisionError("an unlucky prime")
        return [a * inverse % m]

    with suppress(_NotShort):
        return next((q for (q,) in lift(QQ, image) if not (q * bottom - top) % modulus), None)
    return None


def hermite_reduce(function: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
    """Return g and h with function = g' + h, where h has simple poles alone and vanishes at infinity.

    >>> from vessiot_solver.fields import QQ
    >>> hermite_reduce((QQ.x + 1) / QQ.x**2)
    (-1/x, 1/x)
    """
    field = function.field
    if function.is_polynomial():
        return field.function(function.numerator.integral()), field.function(0)
    whole, top = divmod(function.numerator, bottom := function.denominator)
    primitive = field.function(whole.integral())
    if bottom.degree() == 1 or all(power == 1 for _, power in function.bottom.factor_squarefree()[1]):
        return primitive, function - whole
    for factor, power in squarefree_factors(bottom):
        if power == 1:
            continue
        other = bottom // factor**power
        slope = other * factor.derivative()
        inverse = divide_modulo(field.polynomial([1]), slope, factor) if power > 2 else None
        for k in range(power - 1, 0, -1):
            checkpoint()
            part = (divide_modulo(top, slope, factor) if inverse is None else (top % factor) * inverse % factor) / -k
            primitive += field.function(part, factor**k)
            top = (top + k * part * slope) // factor - other * part.derivative()
        bottom = other * factor
    return primitive, field.function(top, bottom)


def residues(function: RationalFunction) -> list[tuple[Polynomial, Polynomial]]:
    """For a function with simple poles, return each irreducible pole p and the r with residue r(a) where p(a) = 0."""
    top, bottom = function.numerator, function.denominator
    slope = bottom.derivative()
    return [(p, divide_modulo(top, slope, p)) for p, _ in irreducible_factors(bottom)]
