"""All exponential solutions: those y with y'/y rational over the algebraic closure of the constants.

Such a y has an unramified generalised exponent at every point. With the least member of its class chosen at each,
y = P exp(∫rate) for a polynomial P, whose degree Fuchs's relation bounds (Beke). Over a field of constants F, one
choice for each place covers the solutions defined over F. A solution that needs more constants has conjugates, so
the search fixes its class at one point, adjoins that point and that class, and goes on while two solutions could
still share all that is fixed (Cluzeau and van Hoeij).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

from vessiot_solver.fields import Field, Polynomial, RationalFunction, irreducible_factors
from vessiot_solver.fields.linear_algebra import first_relation
from vessiot_solver.fields.subfields import coordinates, over_least_field
from vessiot_solver.local import GeneralisedExponent, Place, finite_singular_places, generalised_exponents
from vessiot_solver.operators import Operator, twist
from vessiot_solver.operators.transformations import riccati_value
from vessiot_solver.solutions.choices import Choice, Options, narrowed
from vessiot_solver.solutions.combinations import admissible_choices
from vessiot_solver.solutions.modular_filter import PolynomialPartTest
from vessiot_solver.solutions.polynomial import polynomial_solutions

BATCH = 2000
"""So many candidates are sorted by degree and filtered at a time."""


@dataclass(frozen=True, eq=False)
class ExponentialSolutions:
    """The solutions f exp(∫rate), for f in the span of the multipliers. It stands for its conjugates too."""

    rate: RationalFunction
    multipliers: tuple[RationalFunction, ...]
    conjugates: int
    """The degree of the rate's field over the operator's."""

    @property
    def dimension(self) -> int:
        """The dimension of the solutions, those of the conjugates included."""
        return self.conjugates * len(self.multipliers)

    def logarithmic_derivatives(self) -> list[RationalFunction]:
        return [self.rate + f.derivative() / f for f in self.multipliers]


def exponential_solutions(operator: Operator) -> list[ExponentialSolutions]:
    """Return spaces that, with their conjugates, are independent and hold every exponential solution.

    >>> from vessiot_solver.fields import QQ
    >>> [(s.rate, s.conjugates) for s in exponential_solutions(Operator(QQ, [-1, 1, -1, 1]))]
    [(1, 1), (α1, 2)]
    """
    return list(iterate_exponential_solutions(operator))


def iterate_exponential_solutions(operator: Operator) -> Iterator[ExponentialSolutions]:
    """Yield the spaces of `exponential_solutions` as they are found, those over the operator's own field first."""
    if operator.order < 1:
        return
    if operator.order == 1:
        yield ExponentialSolutions(-operator[0] / operator[1], (operator.field.function(1),), 1)
        return
    if "exponential" in operator.facts:
        yield from operator.facts["exponential"]
        return
    found = []
    for space in _search(operator):
        found.append(space)
        yield space
    operator.facts["exponential"] = found


def _search(operator: Operator) -> Iterator[ExponentialSolutions]:
    points = []
    for place in (Place(operator.field), *finite_singular_places(operator)):
        points.append(_Point(place, generalised_exponents(operator, place, ramified=False)))
        if not points[-1].classes:
            return
    yield from _Search(operator).run(operator.field, points, [], operator.order, is_new_field=True)


@dataclass(frozen=True, eq=False)
class _Point:
    place: Place
    classes: Sequence[GeneralisedExponent]

    @cached_property
    def choices(self) -> list[Choice]:
        """The classes that need no constant beyond the residue field."""
        return [Choice(self.place, e) for e in self.classes if e.field is self.place.residue_field]

    @property
    def is_settled(self) -> bool:
        return len(self.classes) == len(self.choices) == 1


class _Search:
    def __init__(self, operator: Operator) -> None:
        self.operator = operator
        self.missing = operator.order
        self.seen: set[tuple[RationalFunction, ...]] = set()

    def run(
        self, field: Field, points: list[_Point], fixed: list[Choice], room: int, is_new_field: bool
    ) -> Iterator[ExponentialSolutions]:
        """Find the solutions that agree with the fixed choices, of which at most `room` are independent."""
        fixed = fixed + [p.choices[0] for p in points if p.is_settled]
        points = [p for p in points if not p.is_settled]
        if is_new_field:
            for options in narrowed(self.operator, field, [[choice] for choice in fixed] + [p.choices for p in points]):
                if self.missing:
                    yield from self._over(field, options)
        if min(room, self.missing) < 2 or not points:
            return
        pivot = min(points, key=lambda p: self._cost(p, field))
        for exponent in pivot.classes:
            larger, left = exponent.field, min(room, exponent.multiplicity)
            if self.missing < 2:
                return
            if larger is field and left < 2:
                continue
            others = [q for p in points for q in self._split(p, larger, p is pivot)]
            place = Place(larger) if pivot.place.is_infinite else Place.at(larger, pivot.place.root)
            yield from self.run(larger, others, [*fixed, Choice(place, exponent)], left, larger is not field)

    @staticmethod
    def _cost(point: _Point, field: Field) -> int:
        return sum(
            e.field.degree_over(field) ** 3 * e.multiplicity**2
            for e in point.classes
            if e.field is not field or e.multiplicity > 1
        )

    def _split(self, point: _Point, field: Field, without_root: bool) -> list[_Point]:
        """Return the places over a larger field that lie above a place, perhaps without the adjoined point."""
        place = point.place
        if without_root and place.degree == 1:
            return []
        if field is place.field:
            return [point]
        places = [Place(field)]
        if place.polynomial is not None:
            polynomial: Polynomial = field.polynomial(place.polynomial)
            if without_root:
                polynomial //= field.polynomial([-field(place.root), 1])
            places = [Place(field, p) for p, _ in irreducible_factors(polynomial)]
        operator = self.operator.over(field)
        return [_Point(p, generalised_exponents(operator, p, ramified=False)) for p in places]

    def _over(self, field: Field, options: Options) -> Iterator[ExponentialSolutions]:
        """Try every admissible combination of choices that are defined over the field."""
        candidates = admissible_choices(field, [[field(c.weight) for c in choices] for choices in options])
        while batch := sorted(islice(candidates, BATCH), key=lambda candidate: candidate[1]):
            test, reach = None, -1
            for choice, degree in batch:
                if len(batch) > 3 or (degree > 8 and not field.is_rationals):
                    if test is None or degree > reach:
                        reach = min(batch[-1][1], 4 * degree + 40)
                        rates = [[c.rate for c in choices] for choices in options]
                        test = PolynomialPartTest(self.operator.over(field), rates, reach)
                    if not test.passes(choice, degree):
                        continue
                rate = sum((choices[i].rate for choices, i in zip(options, choice, strict=True)), field.function(0))
                yield from self._with_rate(rate, degree, field)
                if self.missing < (1 if field is self.operator.field else 2):
                    return

    def _with_rate(self, rate: RationalFunction, degree: int, searched: Field) -> Iterator[ExponentialSolutions]:
        """Yield the solutions P exp(∫rate), if there are any; P has at most the given degree."""
        base = self.operator.field
        (rate,) = over_least_field([rate], base)
        field = rate.field
        if field is not searched and field is base:
            return  # tried already
        orbit = _orbit(rate, base) if field is not base and self.seen else None  # The first may be the only one.
        if orbit in self.seen:
            return
        if multipliers := self._multipliers(rate, degree):
            space = ExponentialSolutions(rate, multipliers, field.degree_over(base))
            self.missing -= space.dimension
            yield space
        if field is not base and self.missing:
            self.seen.add(orbit or _orbit(rate, base))

    def _multipliers(self, rate: RationalFunction, degree: int) -> tuple[RationalFunction, ...]:
        if degree == 0:
            return () if riccati_value(self.operator, rate) else (rate.field.function(1),)
        twisted = twist(self.operator, rate)
        multipliers = tuple(map(rate.field.function, polynomial_solutions(twisted)))
        if any(map(twisted, multipliers)):
            raise ArithmeticError("an exponential solution failed its check")
        return multipliers


def _orbit(rate: RationalFunction, base: Field) -> tuple[RationalFunction, ...]:
    """Return the minimal polynomial over the functions with the base's constants, which the conjugates share."""
    return tuple(first_relation((coordinates(rate.field, rate**k, base) for k in count()), base.function(1)))
