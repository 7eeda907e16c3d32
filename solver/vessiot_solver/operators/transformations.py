"""Transformations of one operator: adjoint, twist, change of variable, normal form and theta form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb
from typing import Any

from flint import fmpz

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields import Field, RationalFunction, field_of
from vessiot_solver.fields.linear_algebra import dot
from vessiot_solver.fields.polynomials import falling_factorials
from vessiot_solver.operators.ore import Operator


def adjoint(operator: Operator) -> Operator:
    """Return the sum of (-D)^i a_i. The adjoint of a product is the product of the adjoints, reversed."""
    result = Operator(operator.field, [])
    for a in reversed(operator.coefficients):
        checkpoint()
        result = a - result.differentiated()
    return result


def twist(operator: Operator, rate: Any) -> Operator:
    """Substitute y = exp(∫rate) z: return the operator for z, which is the operator with D + rate for D.

    >>> from vessiot_solver.fields import QQ
    >>> twist(Operator.derivation(QQ) ** 2 - 1, 1)
    D^2 + 2*D
    """
    field = operator.field.join(field_of(rate))
    rate, order = field.function(rate), operator.order
    if not rate:
        return operator.over(field)
    ratios = _derivative_ratios(rate, order)
    weighted = ([a * comb(i, k) for i, a in enumerate(operator) if i >= k] for k in range(order + 1))
    return Operator(field, (dot(row, ratios[: len(row)], field.function(0)) for row in weighted))


def _derivative_ratios(rate: RationalFunction, order: int) -> list[RationalFunction]:
    """Return the derivatives of exp(∫rate) up to an order, divided by it."""
    ratios = [rate.field.function(1), rate]
    for _ in range(order - 1):
        checkpoint()
        ratios.append(ratios[-1].derivative() + rate * ratios[-1])
    return ratios[: order + 1]


def riccati_value(operator: Operator, rate: RationalFunction) -> RationalFunction:
    """Return operator(y)/y for y = exp(∫rate), which is the constant term of the `twist`.

    >>> from vessiot_solver.fields import QQ
    >>> riccati_value(Operator.derivation(QQ) ** 2 - 1, QQ.x)
    x^2
    """
    return dot(operator.coefficients, _derivative_ratios(rate, operator.order), rate.field.function(0))


def change_variable(operator: Operator, substitution: RationalFunction) -> Operator:
    """Return an operator whose solutions are the y(substitution(x)), for the solutions y."""
    if substitution.is_constant():
        raise ValueError("a change of variable cannot be constant")
    field = operator.field.join(substitution.field)
    step = Operator(field, [0, substitution.derivative().inverse()])
    return _in_powers_of(step, (a(substitution) for a in operator))


def _in_powers_of(step: Operator, coefficients: Iterable[Any]) -> Operator:
    result, power = Operator(step.field, []), None
    for a in coefficients:
        power = Operator(step.field, [1]) if power is None else step * power
        result += a * power
    return result


def normal_form(operator: Operator) -> tuple[Operator, RationalFunction]:
    """Return the monic operator without a D^(n-1) term, and the u such that y = exp(∫u) z leads to it."""
    if operator.order < 1:
        raise ValueError("only an operator of positive order has a normal form")
    operator = operator.monic()
    rate = -operator[operator.order - 1] / operator.order
    return twist(operator, rate), rate


def theta_coefficients(operator: Operator) -> list[RationalFunction]:
    """Return the b_i with operator = sum of b_i θ^i, where θ = x D.

    >>> from vessiot_solver.fields import QQ
    >>> theta_coefficients(QQ.x**2 * Operator.derivation(QQ) ** 2)
    [0, -1, 1]
    """
    field, falling = operator.field, falling_factorials(operator.order + 1)
    scaled = [a / field.x**i for i, a in enumerate(operator)]
    return [dot(scaled, [p[k] for p in falling], field.function(0)) for k in range(operator.order + 1)]


def from_theta(field: Field, coefficients: Sequence[Any]) -> Operator:
    """Return the sum of coefficients[i] θ^i."""
    size, zero = len(coefficients), field.function(0)
    stirling = ([fmpz.stirling_s2(i, k) for i in range(size)] for k in range(size))
    return Operator(field, (dot(coefficients, row, zero) * field.x**k for k, row in enumerate(stirling)))
