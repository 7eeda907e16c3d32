"""Variation of parameters on closed forms."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import sympy as sp

from vessiot_solver.closed_forms import Algebraics, X, hyperexponential, quick
from vessiot_solver.closed_forms.jets import Jets, NotExpandable, working_precision
from vessiot_solver.closed_forms.kernels import Kernels, Terms, normal_form
from vessiot_solver.closed_forms.tidy import product, size, without_constant_factor
from vessiot_solver.closed_forms.verification import cancels
from vessiot_solver.integration import primitive
from vessiot_solver.operators import Operator
from vessiot_solver.solving.derivatives import derivative, known_wronskian, value_at, varying_names


def vary_parameters(
    operator: Operator, basis: Sequence[sp.Expr], rhs: sp.Expr, algebraics: Algebraics, hypergeometric: bool = True
) -> sp.Expr:
    """Return a solution of operator(y) = rhs from a basis; an integral that cannot be done stays an integral.

    With `hypergeometric`, an incomplete beta integral is written with Gauss's function.
    """
    target = product(rhs, algebraics.to_sympy(operator.leading_coefficient.inverse()))
    weights = _weights(operator, basis, algebraics)
    return sp.Add(
        *(
            product(y, _integral(product(w, target), algebraics, hypergeometric))
            for y, w in zip(basis, weights, strict=True)
        )
    )


def _integral(integrand: sp.Expr, algebraics: Algebraics, hypergeometric: bool) -> sp.Expr:
    integrand = min(integrand, normal_form(integrand), key=size)
    value = primitive(integrand, algebraics, hypergeometric=hypergeometric)
    if value.has(sp.I) and not integrand.has(sp.I):  # a real integral reads better than its complex closed form
        constant, rest = quick.constant_and_rest(integrand, varying_names(algebraics))
        return constant * sp.Integral(rest, X)
    return value


def _weights(operator: Operator, basis: Sequence[sp.Expr], algebraics: Algebraics) -> list[sp.Expr]:
    """Return the last column of the inverse of the Wronskian matrix."""
    order = len(basis)
    if order == 1:
        return [product(*(base**-exponent for base, exponent in (f.as_base_exp() for f in sp.Mul.make_args(basis[0]))))]
    if order == 2 and (wronskian := known_wronskian(*basis)) is not None:
        return [product(-basis[1], 1 / wronskian), product(basis[0], 1 / wronskian)]
    rows = [list(basis)]
    for _ in range(order - 1):
        rows.append([derivative(y, algebraics) for y in rows[-1]])
    abel = hyperexponential(operator[order - 1] / operator[order], algebraics)  # a multiple of 1/Wronskian
    kernels = Kernels([abel, *(y for row in rows for y in row)])

    @cache
    def minor(columns: tuple[int, ...]) -> Terms:
        if not columns:
            return kernels.one
        last = len(columns) - 1
        products = (
            kernels.multiply(kernels(rows[last][j] * (-1) ** (last + k)), minor(columns[:k] + columns[k + 1 :]))
            for k, j in enumerate(columns)
        )
        return kernels.add(*products)

    columns = tuple(range(order))
    scaled = kernels.write(kernels.multiply(minor(columns), kernels(abel)))
    unit = kernels.multiply(kernels(abel), kernels(_reciprocal(scaled, algebraics)))
    signed = (kernels.scale(minor(columns[:j] + columns[j + 1 :]), (-1) ** (order - 1 + j)) for j in columns)
    return [kernels.write(kernels.multiply(cofactor, unit)) for cofactor in signed]


def _reciprocal(constant: sp.Expr, algebraics: Algebraics) -> sp.Expr:
    """Invert an expression that is known to be constant, even if it does not look it."""
    if quick.varies(constant) and not constant.has(sp.Integral, *varying_names(algebraics)):
        values = (sp.expand(value_at(constant, sp.Integer(point))) for point in (0, 1, 2, 3))
        usable = [v for v in values if v != 0 and not v.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.Subs)]
        constant = min([*usable, constant], key=size)
    if constant.is_Add and constant.is_number:
        return _recognised(1 / constant) if constant.atoms(sp.Function) else sp.radsimp(1 / constant)
    return 1 / constant


def _recognised(number: sp.Expr) -> sp.Expr:
    """Return a small rational times a power of √π that agrees with the number to 30 digits, or else the number."""
    with working_precision(256, 1), suppress(NotExpandable):
        for power in (sp.pi ** sp.Rational(k, 2) for k in (0, 2, -2, 1, -1, 4, -4)):
            value = Jets(0, 1).value(number / power)
            if value.is_finite():
                guess = sp.Rational(float(value.real)).limit_denominator(10**6)
                if guess and cancels([value, -Jets(0, 1).value(guess)]):
                    return guess * power
    return number


def simplest_representative(
    y: sp.Expr, basis: Sequence[sp.Expr], algebraics: Algebraics, up_to_factor: bool = False
) -> sp.Expr:
    """Return a short formula for y modulo the span of the basis, and perhaps up to a constant factor.

    The coefficient of a logarithm that an integration brought is in that span, so logarithms may be joined.
    """
    names = varying_names(algebraics)
    kernels = Kernels([y, *basis])
    terms = kernels(y)
    for solution in basis if not names else ():
        terms = _reduced(kernels, terms, kernels(solution))
    forms = [kernels.write(kernels.join_logarithms(terms)), y]
    if up_to_factor:
        forms = [without_constant_factor(form, names) for form in forms]
    return min(forms, key=size)


def _reduced(kernels: Kernels, terms: Terms, solution: Terms) -> Terms:
    """Subtract each constant multiple of the solution that cancels a part of one term and lengthens nothing."""

    def length(candidate: Terms) -> int:
        return sum(2 + sum(map(bool, f.top.coeffs())) + sum(map(bool, f.bottom.coeffs())) for f in candidate.values())

    own, f = min(solution.items(), key=lambda item: len(item[0]))
    for kernel in list(terms):
        if kernel in terms and own <= kernel and not any(quick.varies(part) for pair in kernel - own for part in pair):
            ratio = terms[kernel] / f
            multiple = kernels.field.function(-(ratio.numerator // ratio.denominator)[0])
            if multiple:
                terms = min(terms, kernels.add(terms, kernels.multiply({kernel - own: multiple}, solution)), key=length)
    return terms
