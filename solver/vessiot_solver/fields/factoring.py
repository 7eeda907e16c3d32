"""Factors and roots of polynomials: flint over Q(parameters), and Trager's norms over extensions."""

from __future__ import annotations

from itertools import count
from math import gcd

from flint import fmpq, fmpq_poly

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields.elements import Constant, FieldPolynomial, Polynomial
from vessiot_solver.fields.field import Field, field_of
from vessiot_solver.fields.polynomials import monic, remove_factor, shift


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the monic irreducible factors over the polynomial's own field, with multiplicities, by degree.

    >>> from vessiot_solver.fields import QQ
    >>> K, i = QQ.extend(QQ.polynomial([1, 0, 1]))
    >>> irreducible_factors(K.polynomial([1, 0, 0, 0, 1]))
    [(x^2 + α1, 1), (x^2 - α1, 1)]
    """
    field = field_of(polynomial)
    if polynomial.degree() < 2:
        return [(monic(polynomial), 1)] if polynomial.degree() == 1 else []
    if field.is_rationals:
        factors = [(monic(p), power) for p, power in polynomial.factor()[1]]
    else:
        parts = ((FieldPolynomial(field, raw, field.ring.one), int(power)) for raw, power in polynomial.top.factor()[1])
        factors = [(monic(part), power) for part, power in parts if part.degree() > 0]
    if field.base is not None:
        merged: dict[Polynomial, int] = {}
        for part, power in factors:
            for p, inner in _split_over_extension(field, part):
                merged[p] = merged.get(p, 0) + power * inner
        factors = list(merged.items())
    return sorted(factors, key=lambda pair: (pair[0].degree(), str(pair[0]))) if len(factors) > 1 else factors


def _split_over_extension(field: Field, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    base = field.base
    if base is None or polynomial.degree() == 1:
        return [(polynomial, 1)]
    if (lower := field.descend(polynomial, base)) is not None:
        parts = [(field.polynomial(p), power) for p, power in irreducible_factors(lower)]
        return [
            (q, power)
            for p, power in parts
            for q in ([p] if gcd(p.degree(), field.degree) == 1 else _trager(field, base, p))
        ]
    radical = polynomial // polynomial.gcd(polynomial.derivative())
    return [(p, remove_factor(polynomial, p)[0]) for p in _trager(field, base, radical)]


def _trager(field: Field, base: Field, squarefree: Polynomial) -> list[Polynomial]:
    """Shift until the norm is squarefree; its factors over the base then separate the factors."""
    for k in count(0 if field.descend(squarefree, base) is None else 1):
        checkpoint()
        moved = shift(squarefree, k * field.generator)
        factors = irreducible_factors(field.norm(moved, base))
        if all(power == 1 for _, power in factors):
            break
    result = []
    for factor, _ in factors[:-1]:
        result.append(moved.gcd(factor))
        moved //= result[-1]
    return [shift(p, -k * field.generator) for p in (*result, moved)]


def roots(polynomial: Polynomial) -> list[tuple[Constant, int]]:
    """Return the roots in the polynomial's own field, with multiplicities."""
    return [(-p[0], power) for p, power in irreducible_factors(polynomial) if p.degree() == 1]


def rational_roots(polynomial: Polynomial) -> list[fmpq]:
    """Return the distinct rational roots of a polynomial that is not zero, in increasing order.

    They are among the roots of the coefficient of any one monomial in the parameters and generators.
    """
    if not isinstance(polynomial, FieldPolynomial):
        return sorted(root for root, _ in polynomial.roots())
    terms = polynomial.field.ring.pack(polynomial.top)
    coefficients = [fmpq(0)] * (polynomial.degree() + 1)
    for monomial, coefficient in terms:
        if monomial[1:] == terms[0][0][1:]:
            coefficients[monomial[0]] = coefficient
    return [root for root in rational_roots(fmpq_poly(coefficients)) if polynomial(root) == 0]


def integer_roots(polynomial: Polynomial) -> list[int]:
    return [int(root.p) for root in rational_roots(polynomial) if root.q == 1]


def square_root(field: Field, value: Constant) -> tuple[Field, Constant]:
    """Return a square root and its field, which is extended only if it must be."""
    return field.extend(irreducible_factors(field.polynomial([-value, 0, 1]))[-1][0])


def splitting_field(polynomial: Polynomial) -> tuple[Field, list[Constant]]:
    """Return a field with all the roots, and the distinct roots. Its degree may be as large as a factorial."""
    field, found = field_of(polynomial), []
    pending = [p for p, _ in irreducible_factors(polynomial)]
    while pending:
        first = pending.pop(0)
        larger, root = field.extend(first)
        found.append(root)
        if larger is not field:
            field = larger
            pending = [field.polynomial(first) // field.polynomial([-root, 1]), *map(field.polynomial, pending)]
            pending = sorted((p for q in pending for p, _ in irreducible_factors(q)), key=lambda p: p.degree())
    return field, [field(root) for root in found]
