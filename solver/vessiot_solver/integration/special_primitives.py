"""Primitives of hyperexponential terms that are not elementary: Ei, Si, Ci, erf, Fresnel, gamma and beta functions.

Each function offers candidates, pairs of a rational s and a primitive of s H. A remainder is done if it is a linear
combination of the candidates' remainders. A candidate has H as a factor, so it is right on every branch of H.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import gcd

import sympy as sp

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.radicals import looks_negative
from vessiot_solver.closed_forms.tidy import product
from vessiot_solver.fields import Constant, Polynomial, RationalFunction, irreducible_factors, roots
from vessiot_solver.fields.linear_algebra import constant_relations
from vessiot_solver.integration.coefficients import Coefficients, OutOfScope, root_of
from vessiot_solver.integration.reduction import Reduction, constant_residues, rational_with_rate
from vessiot_solver.integration.terms import Term, split_complex

_HALF_ROOT_OF_PI = sp.sqrt(sp.pi) / 2

Candidate = tuple[RationalFunction, Callable[[Constant], sp.Expr]]
"""A multiplier s, and the function that writes a primitive of c s H for a constant c."""


def special_primitive(
    term: Term, remainder: RationalFunction, constants: Coefficients, hypergeometric: bool
) -> sp.Expr | None:
    """Return a primitive of the term in special functions, given its remainder, or None."""
    constants = constants.fork()
    if term.others or (term.exponent.is_constant() and not hypergeometric):
        return None
    if term.exponent.is_polynomial() and term.exponent and term.exponent.degree() == 1 and not term.powers:
        for p, _ in irreducible_factors(remainder.denominator):
            if p.degree() == 2:
                with suppress(OutOfScope):
                    constants.square_root(p[1] ** 2 - 4 * p[0])
    field, rate = constants.field, term.rate(constants)
    reduction = Reduction(rate)
    family = _beta_candidates if term.exponent.is_constant() else _gamma_candidates
    y, remainder = reduction(term.coefficient)  # Again, since the field may have grown.
    chosen: list[tuple[RationalFunction, RationalFunction, Callable[[Constant], sp.Expr]]] = []
    for multiplier, write in family(term, rate, remainder, constants):
        checkpoint()
        chosen.append((*reduction(multiplier), write))
        relations = constant_relations(field, [*([r] for _, r, _ in chosen), [-remainder]])
        if relations and relations[-1][-1]:
            used = [(c, z, write) for c, (z, _, write) in zip(relations[-1], chosen, strict=False) if c]
            y -= sum(z * c for c, z, _ in used)
            return quick.plus(term.write(y, constants), *(write(c) for c, _, write in used))
    return None


def _as_power(u: RationalFunction) -> tuple[Constant, RationalFunction, int, Polynomial, int]:
    """Return c, v and the largest n with u = c v^n, and one irreducible factor of v with its power."""
    factors = [*irreducible_factors(u.numerator), *((p, -k) for p, k in irreducible_factors(u.denominator))]
    n, v = gcd(*(k for _, k in factors)), u.field.function(1)
    for p, k in factors:
        v *= u.field.function(p) ** (k // n)
    return u.field(u / v**n), v, n, factors[0][0], factors[0][1] // n


def _residue(rate: RationalFunction, p: Polynomial) -> Constant:
    return next((c for q, c in constant_residues(rate) if q == p), rate.field.zero)


def _gamma_candidates(
    term: Term, rate: RationalFunction, remainder: RationalFunction, constants: Coefficients
) -> Iterator[Candidate]:
    """Yield the multiples of H that are u^(s-1) exp(-u) u', where u = g(a) - g for a pole or a critical point a."""
    field = constants.field
    g = field.function(term.exponent)
    slope = g.derivative()
    algebraic_rate = rate - slope
    places = algebraic_rate.denominator * remainder.denominator * slope.numerator
    levels = [g(a) for a, _ in roots(places) if g.denominator(a)]
    levels += [(g.numerator // g.denominator)[0]]
    own_rate = algebraic_rate + term.coefficient.derivative() / term.coefficient
    for level in dict.fromkeys(map(field, levels)):
        u = level - g
        c, v, n, p, k = _as_power(u)
        natural = (_residue(field.function(own_rate), p) + 1) / k
        for step in range(n):
            s = (natural + step) / n
            if (number := field.as_rational(s)) is not None and (number.q <= 2 or number < 0):
                s -= number.floor()
            shell = rational_with_rate(u.derivative() / u * s - algebraic_rate)
            if shell is not None:
                amplitude = replace(term, exponent=field.function(level))
                yield shell * u.derivative() / u, partial(_gamma, amplitude, shell, s, c, v, n, constants)


def _gamma(
    amplitude: Term,
    shell: RationalFunction,
    s: Constant,
    c: Constant,
    v: RationalFunction,
    n: int,
    constants: Coefficients,
    weight: Constant,
) -> sp.Expr:
    """Write weight * shell * amplitude * u^(-s) ∫u^(s-1) exp(-u) du, for u = c v^n."""
    base = constants.without_constant(v)
    scale = constants.write(c * constants.field(v / constants.function(base)) ** n)
    order = constants.write(s)
    real, imaginary = split_complex(scale)
    if order == 0:
        angle = quick.times(-imaginary, quick.power(base, n))
        sign = -1 if looks_negative(-imaginary) else 1
        if real == 0:
            function = quick.plus(quick.applied(sp.Ci, sign * angle), quick.times(sp.I, quick.applied(sp.Si, angle)))
        else:
            function = quick.applied(sp.Ei, constants.write(-c * v**n))
    elif order is sp.S.Half:
        root = quick.power(base, sp.Rational(n, 2))
        function = quick.times(sp.Integer(2), _gaussian(scale, root), quick.power(root, -1))
    else:
        u = scale * base**n
        function = u**-order * sp.lowergamma(order, u, evaluate=False)
    return product(amplitude.write(shell * weight, constants), function)


def _gaussian(scale: sp.Expr, z: sp.Expr) -> sp.Expr:
    """Return ∫exp(-scale z^2) dz."""
    real, imaginary = split_complex(scale)
    if real == 0:
        sign = -1 if looks_negative(imaginary) else 1
        k = root_of(2 * sign * imaginary) / sp.sqrt(sp.pi)
        return (sp.fresnelc(k * z) - sign * sp.I * sp.fresnels(k * z)) / k
    negative = looks_negative(scale)
    k = root_of(-scale if negative else scale)
    return quick.times(_HALF_ROOT_OF_PI, 1 / k, quick.applied(sp.erfi if negative else sp.erf, quick.times(k, z)))


def _beta_candidates(
    term: Term, rate: RationalFunction, remainder: RationalFunction, constants: Coefficients
) -> Iterator[Candidate]:
    """Yield the multiples of H that are v^(α-1) (1 - v)^(β-1) v', where v is a power of a linear polynomial.

    The series in v is real for v < 1, so 1 - v is taken with the sign of the base that it is a multiple of.
    """
    field = constants.field
    bases = [constants.function(base) for base in term.powers]
    bases += [field.function(remainder.denominator // remainder.denominator.gcd(rate.denominator))]
    anchors = [a for a, _ in roots(rate.denominator * remainder.denominator)]
    options = []
    for base in (b.numerator for b in bases if b.is_polynomial() and b.degree() > 0):
        centre = -base[base.degree() - 1] / base.leading_coefficient() / base.degree()
        for anchor in dict.fromkeys(map(field, [*anchors, centre])):
            if height := base(anchor):
                v = 1 - field.function(base) / height
                if _as_power(v)[2] == base.degree():
                    options.append((constants.is_negative(height), bool(anchor), v, anchor, base))
    own_rate = field.function(rate + term.coefficient.derivative() / term.coefficient)
    for swapped, _, v, anchor, base in sorted(options, key=lambda option: option[:2]):
        n = base.degree()
        beta = _residue(own_rate, irreducible_factors(base)[0][0]) + 1
        for step in range(n):
            alpha = (_residue(own_rate, field.polynomial([-anchor, 1])) + 1 + step) / n
            z, a, b = (1 - v, beta, alpha) if swapped else (v, alpha, beta)
            if field.as_integer(a) is not None:
                a = field.one
            if field.as_integer(b) is not None:
                b = field.zero
            shell = rational_with_rate(z.derivative() * (a / z - b / (1 - z)) - rate)
            if shell is not None:
                yield shell * z.derivative() / (z * (1 - z)), partial(_beta, term, shell, a, b, z, constants)


def _beta(
    term: Term,
    shell: RationalFunction,
    a: Constant,
    b: Constant,
    z: RationalFunction,
    constants: Coefficients,
    weight: Constant,
) -> sp.Expr:
    """Write weight * shell * H times the incomplete beta function B_z(a, b) over z^a (1 - z)^b."""
    factor, write = term.write(shell * weight / a, constants), constants.write
    for base in term.powers:
        if constants.function(base) == 1 - z:
            return product(factor, base ** write(-b), sp.hyper([write(a), write(1 - b)], [write(a + 1)], write(z)))
    return factor * sp.hyper([1, write(a + b)], [write(a + 1)], write(z))
