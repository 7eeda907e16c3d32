"""Points of the projective line over K: an irreducible polynomial stands for all its roots at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq_poly

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields import Constant, Field, Polynomial, RationalFunction, evaluate, irreducible_factors
from vessiot_solver.fields.polynomials import falling_factorials, low_degree, remove_factor, shift
from vessiot_solver.local.theta_form import ThetaForm
from vessiot_solver.operators import Operator


@dataclass(frozen=True, eq=False)
class Place:
    """The roots of a monic irreducible polynomial, with t = x - root; or, without one, infinity, with t = 1/x."""

    field: Field
    polynomial: Polynomial | None = None

    @classmethod
    def at(cls, field: Field, point: Constant) -> Place:
        return cls(field, field.polynomial([-field(point), 1]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _place, (self.field, None if self.polynomial is None else self.polynomial.coeffs())

    def __repr__(self) -> str:
        return "∞" if self.polynomial is None else f"({self.field.function(self.polynomial)} = 0)"

    @cached_property
    def key(self) -> tuple[Field, str]:
        """A hashable value that identifies the place."""
        return self.field, "" if self.polynomial is None else str(self.field.raw(self.polynomial))

    @property
    def is_infinite(self) -> bool:
        return self.polynomial is None

    @property
    def degree(self) -> int:
        """The number of points that the place stands for."""
        return 1 if self.polynomial is None else self.polynomial.degree()

    @cached_property
    def _extension(self) -> tuple[Field, Constant]:
        return (self.field, None) if self.polynomial is None else self.field.extend(self.polynomial)

    @cached_property
    def _is_origin(self) -> bool:
        return self.polynomial is not None and self.polynomial.degree() == 1 and not self.polynomial[0]

    @property
    def residue_field(self) -> Field:
        return self._extension[0]

    @property
    def root(self) -> Constant:
        """The point, in the residue field; None at infinity."""
        return self._extension[1]

    def valuation(self, value: Polynomial | RationalFunction) -> int:
        """Return the order of vanishing of a value that is not zero; it is negative at a pole."""
        if self.polynomial is None:
            return -value.degree()
        if isinstance(value, RationalFunction):
            return self.valuation(value.numerator) - self.valuation(value.denominator)
        return low_degree(value) if self._is_origin else remove_factor(value, self.polynomial)[0]

    def residue(self, polynomial: Polynomial) -> Constant:
        """Return the value of a polynomial over K at the root."""
        field, remainder = self.residue_field, polynomial % self.polynomial
        if self.field.is_rationals and self.degree > 2:
            return type(field.one)(field, field.ring.from_univariate(remainder, 1), field.ring.one)
        return field(evaluate(remainder, self.root))

    def expand(self, polynomial: Polynomial, terms: int) -> Polynomial:
        """Return the first terms of a polynomial over K in powers of t, at a finite place."""
        if self.degree == 1:
            return shift(polynomial, self.root).truncate(max(terms, 0))
        coefficients = []
        for k in range(min(terms, polynomial.degree() + 1)):
            checkpoint()
            coefficients.append(self.residue(polynomial))
            polynomial = polynomial.derivative() / (k + 1)
        return self.residue_field.polynomial(coefficients)

    def heights(self, operator: Operator) -> dict[int, int]:
        """Return, for each term a_i D^i of the primitive operator, the power of t that it has in the theta form."""
        if (heights := operator.facts.get(key := ("heights", self.key))) is None:
            sign = 1 if self.polynomial is None else -1
            heights = {i: self.valuation(a) + sign * i for i, a in enumerate(operator.polynomials) if a}
            operator.facts[key] = heights
        return heights

    def is_regular(self, operator: Operator) -> bool:
        """Apply Fuchs's criterion, which an ordinary point meets too."""
        heights = self.heights(operator)
        return heights[operator.order] == min(heights.values())

    def theta_form(self, operator: Operator, precision: int | None = None) -> ThetaForm:
        """Return the operator in θ = t d/dt over the residue field, whole or modulo t^precision."""
        field, heights = self.residue_field, self.heights(operator)
        low, falling = min(heights.values()), falling_factorials(operator.order + 1)
        columns = [field.polynomial([])] * (operator.order + 1)
        for i, height in heights.items():
            if precision is not None and height - low >= precision:
                continue
            a, thetas = operator.polynomials[i], falling[i]
            if self.polynomial is None:
                series, thetas = field.polynomial(a.coeffs()[::-1]).left_shift(height - low), thetas(fmpq_poly([0, -1]))
            else:
                series = self.expand(a, a.degree() + 1 if precision is None else low + i + precision)
                series = series.right_shift(low + i) if low + i >= 0 else series.left_shift(-low - i)
            if precision is not None:
                series = series.truncate(precision)
            for k, c in enumerate(thetas.coeffs()):
                if c:
                    columns[k] = columns[k] + series * c
        return ThetaForm(field, 1, tuple(columns))


def _place(field: Field, coefficients: list[Constant] | None) -> Place:
    return Place(field, None if coefficients is None else field.polynomial(coefficients))


def finite_singular_places(operator: Operator) -> list[Place]:
    """Return the places where the primitive operator's leading coefficient vanishes."""
    if "places" not in operator.facts:
        operator.facts["places"] = [Place(operator.field, p) for p, _ in irreducible_factors(operator.polynomials[-1])]
    return list(operator.facts["places"])


def indicial_polynomial(operator: Operator, place: Place) -> Polynomial:
    """Return a polynomial over the residue field whose roots are the exponents. It need not be monic.

    >>> from vessiot_solver.fields import QQ
    >>> indicial_polynomial(Operator(QQ, [QQ.x**2 - 4, QQ.x, QQ.x**2]), Place.at(QQ, 0))
    x^2 + (-4)
    """
    return place.theta_form(operator, 1).indicial_polynomial
