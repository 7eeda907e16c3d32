"""Operations on polynomials over any field of constants that flint's method names do not cover."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import accumulate
from operator import mul

from flint import fmpq, fmpq_poly, nmod_poly

from vessiot_solver.fields.elements import Constant, FieldPolynomial, Polynomial, RationalFunction, evaluate
from vessiot_solver.fields.field import Field, common_field, field_of
from vessiot_solver.fields.lifting import lift
from vessiot_solver.fields.modular import Reduction

EUCLID_DEGREE = 8
"""Beyond this degree, a gcd over an extension is quicker by way of primes."""


def monic(polynomial: Polynomial) -> Polynomial:
    lead = polynomial.leading_coefficient()
    return polynomial if lead == 1 else polynomial / lead


def lcm(a: Polynomial, b: Polynomial) -> Polynomial:
    return a * (b // a.gcd(b))


def shift(polynomial: Polynomial, amount: Constant) -> Polynomial:
    """Return p(x + amount)."""
    field = common_field([polynomial, amount])
    if amount == 0:
        return field.polynomial(polynomial)
    (top, bottom), (step, below), ring = field.raw(polynomial), field.raw(amount), field.ring
    if field.is_rationals or not below.is_one() or (polynomial.degree() > 8 and ring.is_algebraic(step)):
        return evaluate(polynomial, field.polynomial([amount, 1]))
    return FieldPolynomial(field, ring.reduce(top.compose(ring.x + step, *ring.gens[1:])), bottom)


def low_degree(polynomial: Polynomial) -> int:
    """Return the order of vanishing at 0 of a polynomial that is not zero."""
    if isinstance(polynomial, fmpq_poly):
        return next(k for k in range(polynomial.length()) if polynomial[k])
    return int(polynomial.top.monomial(len(polynomial.top) - 1)[0])


def remove_factor(polynomial: Polynomial, factor: Polynomial) -> tuple[int, Polynomial]:
    """Return v and q with polynomial = factor^v q and q not divisible; the polynomial must not be zero."""
    power = 0
    while polynomial.degree() >= factor.degree() > 0:
        quotient, remainder = divmod(polynomial, factor)
        if not remainder.is_zero():
            break
        power, polynomial = power + 1, quotient
    return power, polynomial


def inflate(field: Field, polynomial: Polynomial, power: int) -> Polynomial:
    """Return p(x^power)."""
    if power == 1 and field_of(polynomial) is field:
        return polynomial
    return evaluate(polynomial, field.polynomial([1]).left_shift(power))


@lru_cache(maxsize=32)
def falling_factorials(count: int) -> tuple[fmpq_poly, ...]:
    """Return 1, x, x(x - 1), ..., `count` polynomials in all."""
    return tuple(accumulate((fmpq_poly([-k, 1]) for k in range(count - 1)), mul, initial=fmpq_poly([1])))


def common_numerators(field: Field, functions: Sequence[RationalFunction]) -> tuple[list[Polynomial], Polynomial]:
    """Return polynomials n_i and d with functions[i] = n_i/d; over an extension, d need not be the least."""
    functions = [field.function(f) for f in functions]
    bottom = reduce(lcm, (f.bottom for f in functions if not f.bottom.is_one()), field.ring.one)
    raws = [*(f.top if f.bottom == bottom else f.top * (bottom / f.bottom) for f in functions), bottom]
    if not field.is_rationals:
        raws = [FieldPolynomial(field, raw, field.ring.one) for raw in raws]
    return raws[:-1], raws[-1]


def primitive_multiple(field: Field, functions: Sequence[RationalFunction]) -> list[Polynomial]:
    """Return the canonical multiple of a vector of functions: coprime polynomials with integer coefficients.

    The last entry must not be zero; its leading term is made positive.
    """
    polynomials, _ = common_numerators(field, functions)
    if field.base is not None and any(field.ring.is_algebraic(p.top) for p in polynomials):
        polynomials, _ = common_numerators(field, _coprime_parts(field, polynomials))
    raws = polynomials if field.is_rationals else [p.top for p in polynomials]
    common = reduce(lambda a, b: a if a.is_one() else a.gcd(b), raws)
    if not common.is_one():
        raws = [raw / common for raw in raws]
    scale = reduce(fmpq.gcd, map(content, raws))
    if raws[-1].leading_coefficient() < 0:
        scale = -scale
    if scale != 1:
        raws = [raw / scale for raw in raws]
    return raws if field.is_rationals else [FieldPolynomial(field, raw, field.ring.one) for raw in raws]


def _coprime_parts(field: Field, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """Divide by the common factor that leaves the last polynomial monic."""

    def images(reduction: Reduction) -> list[nmod_poly]:
        reduced = [reduction.polynomial(p) for p in polynomials]
        common = reduce(nmod_poly.gcd, reduced) * reduced[-1].leading_coefficient()
        return [p // common for p in reduced]

    if polynomials[-1].degree() > EUCLID_DEGREE:
        for parts in lift(field, images):
            if all(p * parts[-1] == q * polynomials[-1] for p, q in zip(polynomials, parts, strict=True)):
                return parts
    by_degree = sorted((p for p in polynomials if p), key=lambda p: p.degree())
    common = reduce(lambda a, b: a if a.degree() == 0 else a.gcd(b), by_degree)
    return [p // (monic(common) * polynomials[-1].leading_coefficient()) for p in polynomials]


def content(raw: Polynomial) -> fmpq:
    """Return the non-negative gcd of the rational coefficients of a raw polynomial."""
    if isinstance(raw, fmpq_poly):
        return fmpq(raw.numer().content(), raw.denom())
    return reduce(fmpq.gcd, raw.coeffs(), fmpq(0))
