"""The order in which the methods are tried.

Hyperexponential summands have a decision procedure of their own. For the others, the methods take turns until one
closes the integral; a proof that there is no elementary primitive is kept from whichever method gives it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from vessiot_solver.budget import OutOfTime, checkpoint, time_left, time_limit
from vessiot_solver.closed_forms import Algebraics, X, quick
from vessiot_solver.closed_forms.tidy import product, size
from vessiot_solver.integration.by_parts import by_parts, polynomial_by_parts
from vessiot_solver.integration.checking import may_vanish
from vessiot_solver.integration.coefficients import OutOfScope
from vessiot_solver.integration.foreign import known_derivative
from vessiot_solver.integration.hyperexponential import hyperexponential_primitive
from vessiot_solver.integration.liouville import algebraic_primitive, with_rational_denominator
from vessiot_solver.integration.parts import ELEMENTARY, QUADRATURES, Part, Task, calls, total
from vessiot_solver.integration.risch import risch
from vessiot_solver.integration.substitutions import (
    arcsine_substitutions,
    exponential_substitutions,
    inner_substitutions,
    logarithm_substitutions,
    root_substitutions,
)
from vessiot_solver.integration.summands import Summands, as_sum, has_huge_power, is_rational, summands
from vessiot_solver.integration.terms import is_hyperexponential
from vessiot_solver.integration.trigonometric import trigonometric_substitutions

DEEPEST = 10
LARGEST_SEARCH = 40
"""For a longer integrand, a proof that there is no elementary primitive ends the search for special functions."""
SHORTEST_TURN = 0.2
"""Seconds that are kept for checking what has been found."""
Method = Callable[[Task], Part]


class Integrator:
    """Integrates one integrand and those that the methods reduce it to, at most `effort` of them."""

    def __init__(self, algebraics: Algebraics, effort: int, hypergeometric: bool, may_assume: bool = False) -> None:
        self._task = Task(algebraics, self, hypergeometric, may_assume)
        self._effort, self._depth = effort, 0
        self._known: dict[sp.Expr, Part] = {}

    def __call__(self, integrand: sp.Expr) -> Part:
        checkpoint()
        constant, f = quick.constant_and_rest(integrand)
        if constant == 0:
            return Part()
        if f not in self._known:
            self._known[f] = Part(rest=f)
            if self._depth < DEEPEST:
                self._depth += 1
                self._known[f] = self._integrate(f)
                self._depth -= 1
        part = self._known[f].times(constant)
        return replace(part, proof="") if part.proof and may_vanish(constant) else part

    def _integrate(self, f: sp.Expr) -> Part:
        base, power = f.as_base_exp()
        if f == 1:
            return Part(X)
        if power.is_Rational and (base == X or (f.is_Pow and is_rational(base) and _is_linear(base))):
            return Part(quick.logarithm(base) if power == -1 else base ** (power + 1) / (power + 1)).times(
                1 / quick.slope(base)
            )
        plain: Summands = {}
        other: Summands = {}
        foreign: Summands = {}
        for factors, c in summands(f).items():
            known = all(isinstance(call, ELEMENTARY + QUADRATURES) for call in calls(factors))
            (plain if factors == 1 or is_hyperexponential(factors) else other if known else foreign)[factors] = c
        parts = [self._foreign(product(c, factors)) for factors, c in foreign.items()]
        if not other:
            return total([self._plain(plain), *parts])
        whole = as_sum(plain | other) if foreign else f
        if not plain:
            return total([self._search(whole, other), *parts])
        first, result = self._plain(plain), Part(rest=whole)
        if not first.is_elementary:
            result = self._try(partial(self._risch, whole), whole)
        if not _is_final(result) and not (result.proof and size(whole) > LARGEST_SEARCH):
            result = _better(total([first, self._search(as_sum(other), other)]), result)
        return total([result, *parts])

    def _risch(self, f: sp.Expr, task: Task) -> Part:
        """Run Risch's algorithm, and offer the terms that it leaves to the other methods."""
        part = risch(f, task)
        if part.is_closed or (part.value == 0 and not part.rest.is_Add) or size(part.rest) > 2 * size(f):
            return part
        done = total([Part(part.value), *map(self, sp.Add.make_args(part.rest))])
        return replace(done, proof=part.proof or done.proof)

    def _plain(self, terms: Summands) -> Part:
        if not terms:
            return Part()
        f = as_sum(terms)
        result = self._try(partial(hyperexponential_primitive, terms), f)
        if any(
            p.base.func in (sp.sin, sp.cos) and p.exp > 2 for p in quick.parts_of_kind(f, sp.Pow) if p.exp.is_Integer
        ):
            for change in trigonometric_substitutions(f):
                if change.value.func in (sp.sin, sp.cos):
                    result = min(self._try(change.apply, f), result, key=lambda part: size(part.value))
        if result.is_closed or result.proof or self._effort <= 0:
            return result
        self._effort -= 1
        methods = [change.apply for change in root_substitutions(f)] if len(terms) == 1 else [partial(risch, f)]
        return _better(result, *(self._try(method, f) for method in methods))

    def _foreign(self, f: sp.Expr) -> Part:
        """Integrate a product with a special or unspecified function in it."""
        with suppress(OutOfScope):
            return known_derivative(f, self._task)
        if any(isinstance(factor, sp.Integral) for factor in sp.Mul.make_args(f)):
            return self._try(partial(by_parts, f), f)
        for change in inner_substitutions(f) if f.has(sp.Derivative) and not f.has(sp.Integral) else ():
            if (part := self._try(change.apply, f)).is_closed:
                return part
        return Part(rest=f)

    def _try(self, method: Method, f: sp.Expr, may_be_cut: bool = False) -> Part:
        """Run a method; one that is tried on the whole integrand may take half of the time that is left."""
        depth = self._depth
        try:
            with time_limit(time_left() / 2 if depth == 1 and may_be_cut else math.inf):
                return method(self._task)
        except (OutOfScope, OutOfTime):
            self._depth = depth
            if depth > 1:
                checkpoint()
            return Part(rest=f)

    def _search(self, f: sp.Expr, terms: Summands) -> Part:
        best = Part(rest=f)
        if self._effort <= 0:
            return best
        self._effort -= 1
        for method in self._methods(f, terms):
            best = _better(best, self._try(method, f, may_be_cut=True))
            if _is_final(best) or (best.proof and size(f) > LARGEST_SEARCH) or time_left() < SHORTEST_TURN:
                break
        return best

    def _term_by_term(self, terms: Summands, _: Task) -> Part:
        return total(self(product(c, factors)) for factors, c in terms.items())

    def _methods(self, f: sp.Expr, terms: Summands) -> Iterator[Method]:
        if f.has(sp.Integral):  # A substitution cannot pass under an unevaluated integral.
            yield partial(by_parts, as_sum(terms)) if len(terms) == 1 else partial(self._term_by_term, terms)
            return
        if has_huge_power(f):
            yield from (change.apply for change in inner_substitutions(f))
            return
        for substitutions in (trigonometric_substitutions, exponential_substitutions):
            yield from (change.apply for change in substitutions(f))
        if not calls(f):
            yield partial(algebraic_primitive, f)
        if len(terms) == 1:
            yield partial(by_parts, as_sum(terms))
            yield partial(polynomial_by_parts, *next(iter(terms.items())))
        yield from (change.apply for change in root_substitutions(f))
        yield partial(self._risch, f)
        yield partial(with_rational_denominator, f)
        if len(terms) > 1:
            yield partial(self._term_by_term, terms)
        for substitutions in (inner_substitutions, logarithm_substitutions, arcsine_substitutions):
            yield from (change.apply for change in substitutions(f))
        if not f.has(sp.log):
            yield from (change.apply for change in exponential_substitutions(f, through_logarithm=True))


def _is_linear(function: sp.Expr) -> bool:
    slope = quick.slope(function)
    return not quick.varies(slope) and not may_vanish(slope)


def _is_final(part: Part) -> bool:
    return part.is_elementary or (part.is_closed and bool(part.proof))


def _better(*parts: Part) -> Part:
    """Return the first of the best results for one integrand, with the proof of any of them."""
    best = min(parts, key=lambda part: (not part.is_elementary, 0 if part.is_closed else size(part.rest)))
    return replace(best, proof="" if best.is_elementary else next((part.proof for part in parts if part.proof), ""))
