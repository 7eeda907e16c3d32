import random

import pytest
import sympy as sp

from vessiot_solver.closed_forms import X, quick

a, b = sp.symbols("a b")
HALF = sp.S.Half
PARTS = [
    *map(sp.S, (0, 1, -1, 2, -3, HALF, -2 * HALF / 3)),
    *(X, X, X, a, b, sp.I, sp.pi, sp.E, sp.sqrt(2), sp.sqrt(3), 2 ** (HALF / 2), 2**X, 2**a, (-1) ** a, sp.sqrt(a)),
    *(X + 1, 2 * X - a, 1 - X, X**2, 1 / X, X**a, X ** (a + 1), sp.sqrt(X), sp.sqrt(X**2 + 1), sp.sqrt(-X), 1 + sp.I),
    *(sp.exp(X), sp.exp(-X), sp.exp(a), sp.log(X), sp.log(2), sp.sin(X), sp.cos(2 * X), sp.atan(X), sp.besselj(a, X)),
    *(sp.Integral(sp.exp(X**2), X), sp.Function("f")(X), sp.Function("f")(X).diff(X), sp.hyper([a], [b], X)),
    *(sp.Integral(sp.exp(X**2), (X, 0, 1)), sp.sqrt(a**2 - b), 1 / (a + 1), sp.erf(X), (X + 1) ** a, 1 / sp.sin(X)),
]


def expressions(seed):
    generator = random.Random(seed)

    def one():
        return generator.choice((sp.Mul, sp.Mul, sp.Add))(*generator.choices(PARTS, k=generator.randint(1, 3)))

    return [[one() for _ in range(generator.randint(2, 3))] for _ in range(60)]


@pytest.mark.parametrize("seed", range(8))
def test_each_constructor_builds_what_sympy_does(seed):
    for parts in expressions(seed):
        first, second = parts[:2]
        assert quick.times(*parts) == sp.Mul(*parts), parts
        assert quick.plus(*parts) == sp.Add(*parts), parts
        assert quick.power(first, second) == first**second, parts
        assert quick.exponential(first) == sp.exp(first), first
        assert quick.expanded(first) == sp.expand(first), first
        for function in (sp.erf, sp.erfi, sp.Ei, sp.Si, sp.Ci, sp.fresnelc, sp.fresnels):
            assert quick.applied(function, first) == function(first), first
        assert quick.logarithm(first) == sp.log(first), first
        assert quick.cosine_and_sine(first) == (sp.cos(first), sp.sin(first)), first


@pytest.mark.parametrize("seed", range(8))
def test_each_query_answers_as_sympy_does(seed):
    for first, *_ in expressions(seed):
        assert quick.varies(first) == first.has(X)
        assert quick.symbols_of(first) == first.free_symbols
        assert quick.parts_of_kind(first, (sp.Pow, sp.Function)) == first.atoms(sp.Pow, sp.Function)
        assert quick.has_kind(first, sp.Integral) == first.has(sp.Integral)
        assert quick.constant_and_rest(first, [b]) == first.as_independent(X, b, as_Add=False)
        assert sp.expand(quick.slope(first) - first.diff(X)) == 0, first
