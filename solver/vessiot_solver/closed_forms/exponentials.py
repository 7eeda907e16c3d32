"""Closed forms of exp(∫r) for rational r, and real bases of exponential solutions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import starmap

import sympy as sp

from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.algebraics import Algebraics
from vessiot_solver.closed_forms.conversion import Embedding, term_count
from vessiot_solver.closed_forms.logarithms import Primitive
from vessiot_solver.closed_forms.radicals import principal_root, real_and_imaginary
from vessiot_solver.closed_forms.tidy import complex_product, product, without_constant_factor
from vessiot_solver.fields import Field, Polynomial, RationalFunction
from vessiot_solver.fields.linear_algebra import row_reduce
from vessiot_solver.fields.polynomials import content, shift
from vessiot_solver.fields.subfields import coordinates
from vessiot_solver.solutions import ExponentialSolutions


def hyperexponential(
    rate: RationalFunction,
    algebraics: Algebraics,
    multiplier: RationalFunction | None = None,
    embedding: Embedding | None = None,
) -> sp.Expr:
    """Return a constant multiple of multiplier * exp(∫rate), in the standard embedding unless one is given.

    >>> from vessiot_solver.fields import QQ
    >>> hyperexponential(1 / (2 * QQ.x) + 1 / (QQ.x**2 + 1), Algebraics(), 3 * QQ.x**2 + 3 * QQ.x)
    _x**(3/2)*(_x + 1)*exp(atan(_x))
    """
    constants = rate.field if multiplier is None else rate.field.join(multiplier.field)
    embedding = embedding or algebraics.embedding(constants)
    primitive = Primitive.of(constants.function(rate))
    return _written(primitive, constants.function(1 if multiplier is None else multiplier), embedding, algebraics)


def _written(
    primitive: Primitive, multiplier: RationalFunction, embedding: Embedding, algebraics: Algebraics
) -> sp.Expr:
    primitive, rest = primitive.absorbing(multiplier)
    plain, pairs = primitive.write(embedding, algebraics)
    return product(embedding.without_constant(rest), quick.exponential(plain), *starmap(quick.power, pairs))


def exponential_basis(space: ExponentialSolutions, constants: Field, algebraics: Algebraics) -> list[sp.Expr]:
    """Write a basis of a space and of its conjugates over the constants, with cos and sin for complex pairs."""
    primitive = cache(lambda: Primitive.of(space.rate))
    extension, multipliers = space.rate.field, _simplest_basis(space, primitive)
    basis, pending = [], _quotient_roots(space.rate, constants) or algebraics.embeddings(extension, constants)
    is_real = not any(quick.has_i(image) for image in algebraics.embedding(constants).images)
    while pending:
        embedding = pending.pop(0)
        partner = _complex_conjugate(embedding, pending) if is_real else None
        if partner is not None and (pairs := _real_pairs(space.rate, multipliers, constants, embedding, algebraics)):
            pending.remove(partner)
            basis += pairs
        else:
            basis += [_written(primitive(), extension.function(f), embedding, algebraics) for f in multipliers]
    return basis


def _quotient_roots(rate: RationalFunction, constants: Field) -> list[Embedding] | None:
    """Return embeddings in which a rate √(km)/m reads √(k/m), if it has that shape."""
    extension = rate.field
    if (
        constants.base is not None
        or extension.base is not constants
        or extension.degree != 2
        or not constants.parameters
    ):
        return None
    radicand, write = -extension.minimal_polynomial[0], Embedding(constants)
    common = radicand.top.gcd(extension.components(rate)[1].bottom)
    if len(radicand.top) > 1 or common.is_one():
        return None
    root = write.raw(common) * principal_root(write(radicand) / write.raw(common) ** 2)
    return [Embedding(extension, (root,)), Embedding(extension, (-root,))]


def _complex_conjugate(embedding: Embedding, others: Sequence[Embedding]) -> Embedding | None:
    if not any(map(quick.has_i, embedding.images)):
        return None
    mirrored = [image.xreplace({sp.I: -sp.I}) for image in embedding.images]
    return next(
        (
            e
            for e in others
            if all(a == b or quick.expanded(a - b) == 0 for a, b in zip(e.images, mirrored, strict=True))
        ),
        None,
    )


def _real_pairs(
    rate: RationalFunction,
    multipliers: Sequence[RationalFunction],
    constants: Field,
    embedding: Embedding,
    algebraics: Algebraics,
) -> list[sp.Expr] | None:
    """Return the real and imaginary parts of the solutions, working coordinate by coordinate over the constants."""
    extension, lower = rate.field, algebraics.embedding(constants)
    monomials = [extension.one]
    for level in extension.tower()[len(constants.tower()) :]:
        monomials = [m * level.generator**k for k in range(level.degree) for m in monomials]
    parts = [real_and_imaginary(embedding(m)) for m in monomials]
    weights = [pair for pair in parts if pair is not None]
    if len(weights) < len(parts):
        return None
    growth, powers, phase = [], [], []
    for (real, imaginary), component in zip(weights, coordinates(extension, rate, constants), strict=True):
        plain, pairs = Primitive.of(component).write(lower, algebraics) if component else (sp.S.Zero, [])
        if real:
            growth.append(quick.times(real, plain))
            powers += [quick.power(base, quick.times(real, power)) for base, power in pairs]
        if imaginary:
            logarithms = (quick.times(power, quick.logarithm(base)) for base, power in pairs)
            phase.append(quick.times(imaginary, quick.plus(plain, *logarithms)))
    amplitude, angle = product(quick.exponential(quick.plus(*growth)), *powers), quick.plus(*phase)
    if angle.is_Add:
        angle = sp.factor_terms(angle)
    (cos, sin), result = quick.cosine_and_sine(angle), []
    for multiplier in multipliers:
        scaled = RationalFunction(extension, multiplier.top / content(multiplier.top), extension.ring.one)
        values = [lower(c) for c in coordinates(extension, scaled, constants)]
        a, b = (quick.plus(*(quick.times(w[k], v) for w, v in zip(weights, values, strict=True))) for k in (0, 1))
        for y in complex_product((a, b), (cos, sin)):
            result.append(product(amplitude, without_constant_factor(y)))
    return result


def _simplest_basis(space: ExponentialSolutions, primitive: Callable[[], Primitive]) -> list[RationalFunction]:
    """Among echelon bases by degree and by order of vanishing at each pole, pick the shortest polynomials."""
    constants, multipliers = space.rate.field, space.multipliers
    if len(multipliers) < 2:
        return list(multipliers)
    poles = [p for p, _ in primitive().logarithms]
    width = max(f.degree() for f in multipliers) + 1
    candidates = [f.numerator for f in multipliers]
    for p in poles:
        if p.degree() == 1:
            moved = [shift(f.numerator, -p[0]) for f in multipliers]
            rows, _ = row_reduce([[f[k] for k in range(width)] for f in moved])
            candidates += [shift(constants.polynomial(row), p[0]) for row in rows]

    def length(polynomial: Polynomial) -> tuple[int, int]:
        absorbed, rest = primitive().absorbing(constants.function(polynomial))
        return term_count(rest.top) + sum(bool(c) for _, c in absorbed.logarithms), polynomial.degree()

    candidates.sort(key=length)
    _, chosen = row_reduce([[f[k] for f in candidates] for k in range(width)])
    return [constants.function(f) for f in sorted((candidates[i] for i in chosen), key=lambda f: f.degree())]
