"""Given the variable and the unknowns, decide what each letter before a bracket is, and apply definitions."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import pairwise

from vessiot_grammar import limits
from vessiot_grammar.meaning.context import Binding, Context
from vessiot_grammar.meaning.conventions import (
    CONSTANTS,
    DEPENDENT,
    FUNCTION_LETTERS,
    SPECTRAL_PARAMETERS,
    USUAL_VARIABLES,
)
from vessiot_grammar.meaning.nodes import (
    Apply,
    Derivation,
    contains,
    difference,
    mentions,
    product,
    substituted,
    symbols_in,
    unbracketed,
)
from vessiot_grammar.meaning.resolution import resolve
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.tree import (
    Derivative,
    Function,
    Group,
    Integral,
    Matrix,
    Node,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    Unreadable,
)


class Binder:
    """Rewrites resolved trees so that an unknown is a bare `Symbol`, and an `Apply` is truly a function."""

    def __init__(self, variable: Symbol, unknowns: Container[str], context: Context) -> None:
        self.variable = variable
        self.unknowns = unknowns
        self.context = context
        self.used: dict[str, Binding] = {}
        self.shows_argument = False
        self.arguments: tuple[Node, ...] = ()
        """Those of the unknown, if it has parameters among them."""
        self._open: list[str] = []
        self._count = 0

    def bind(self, node: Node) -> Node:
        match node:
            case Symbol():
                return self._symbol(node)
            case Power(Apply(Symbol() as head, (argument,), 0) as call, exponent) if self._is_product(call):
                power = Power(Group("(", (self.bind(argument),)).at(argument), self.bind(exponent)).at(argument, node)
                return product([self.bind(head), power])
            case Apply(Symbol() as head, arguments):
                return self._applied(node, head, arguments)
            case Derivative(_, _, _, own) | Derivation(own) if own is not None and own != self.variable:
                raise ReadError(f"Both {self.variable.plain} and {own.plain} are variables here.", node.start)
            case Derivative(Apply(Symbol(name), (argument,), 0) as call, order, "leibniz") if (
                name not in self.unknowns and name not in self.context.bindings and argument == self.variable
            ):
                return self.bind(replace(call, order=order, style=node.style).at(node))
            case Derivative(operand, order, style, own, letter):
                return Derivative(self.bind(operand), order, style, own, letter).at(node)
            case Derivation():
                return node
            case Product(factors):
                self._check_calls(factors)
            case Integral(_, own) if own != self.variable and isinstance(own, Symbol):
                inner = Binder(own, self.unknowns, replace(self.context, functions=frozenset()))
                lower, upper = (bound and self.bind(bound) for bound in (node.lower, node.upper))
                return replace(node, integrand=inner.bind(node.integrand), lower=lower, upper=upper)
        return node.mapped(self.bind)

    def _check_calls(self, factors: Sequence[Node]) -> None:
        """Refuse `S(a - y)` where S is known as a function of something other than the variable."""
        for letter, bracket in pairwise(factors):
            if isinstance(letter, Symbol) and isinstance(bracket, Group) and letter != self.variable:
                binding = self.context.bindings.get(letter.plain)
                argument = binding.argument if binding else None
                if letter.plain in self.context.functions:
                    argument = self.context.arguments.get(letter.plain)
                if argument not in (None, self.variable) and mentions(bracket, self.unknowns):
                    raise ReadError(f"{letter.plain} seems to be a function of the unknown.", letter.start)

    def _symbol(self, symbol: Symbol) -> Node:
        name = symbol.plain
        if symbol == self.variable or name in self.unknowns or name in self.context.constants:
            return symbol
        binding = self.context.bindings.get(name)
        if binding is not None and name in self._open and not binding.forced:
            raise ReadError(f"{name} is defined in terms of itself.", symbol.start)
        if binding is not None and self._applies(binding):
            return self._value(binding, self.variable).at(symbol)
        if binding is not None and isinstance(binding.value, Sum) and contains(binding.value, Derivative):
            raise ReadError(f"{name} is defined by the derivative of another function.", symbol.start)
        if name in self.context.functions and self.context.arguments.get(name, self.variable) == self.variable:
            return Apply(symbol, (self.variable,)).at(symbol)
        return symbol

    def _applies(self, binding: Binding) -> bool:
        """Whether a definition is put in for a bare letter: only a function of the variable is, not a constant."""
        if binding.name.plain in self._open or contains(binding.value, Matrix):
            return False
        if binding.forced:
            return True
        if binding.argument is not None:
            return binding.argument == self.variable
        return binding.name.plain not in (*USUAL_VARIABLES, *DEPENDENT) and self._varies(
            binding.value, {binding.name.plain}
        )

    def _varies(self, value: Node, seen: set[str]) -> bool:
        names = symbols_in([value])
        inner = [binding for name in names if name not in seen and (binding := self.context.bindings.get(name))]
        seen.update(names)
        return self.variable.plain in names or any(self._varies(binding.value, seen) for binding in inner)

    def _value(self, binding: Binding, argument: Node) -> Node:
        self._count += 1
        limits.enforce(len(self._open), limits.DEFINITION_DEPTH, "The depth of definitions")
        limits.enforce(self._count, limits.MACRO_CALLS // 10, "The number of definitions used")
        name, value = binding.name.plain, binding.value
        if isinstance(value, Apply) and value.head == binding.name:
            return Apply(binding.name, (self.bind(argument),))
        if mentions(value, self.unknowns) or (mentions(value, {name}) and not binding.forced):
            raise ReadError(f"{name} is defined in terms of the unknown or of itself.", argument.start)
        if binding.argument is not None and binding.argument != argument:
            inner = argument if isinstance(argument, Symbol) else Group("(", (argument,))
            if contains(value, (Derivative, Derivation, Integral)):
                raise ReadError(f"Cannot put another argument into {name}.", argument.start)
            value = substituted(value, binding.argument.plain, inner)
        self.used[name] = binding
        self._open.append(name)
        value = self.bind(value)
        self._open.pop()
        return Group("(", (value,))

    def _is_product(self, call: Apply) -> bool:
        head, argument = call.head, call.arguments[0]
        assert isinstance(head, Symbol)
        if len(call.arguments) > 1 or call.order or call.style == "raised" or head.plain in self.unknowns:
            return False
        if head == self.variable:
            return not isinstance(argument, Symbol) or argument == head or argument.plain in self.unknowns
        if head.plain in self.context.constants or head.plain in ("pi", "I" if head.latex == "i" else "pi"):
            return True
        if call.certain or head.plain in self.context.functions or head.plain == "Gamma":
            return False
        if mentions(argument, self.unknowns):
            is_sum = isinstance(argument, Sum)
            return head.plain not in (("f", "F", "phi", "varphi") if is_sum else FUNCTION_LETTERS) and (
                is_sum or contains(argument, Derivative)
            )
        if mentions(argument, {self.variable.plain}) or isinstance(argument, Symbol | Number):
            return False
        return head.plain not in ("f", "F") and (isinstance(argument, Sum) or head.plain not in FUNCTION_LETTERS)

    def _applied(self, call: Apply, head: Symbol, arguments: tuple[Node, ...]) -> Node:
        if self._is_product(call):
            return product([self.bind(head), Group("(", (self.bind(arguments[0]),)).at(arguments[0], call)])
        if head == self.variable:
            raise ReadError(f"{head.plain} is both the variable and a function.", call.start)
        if head.plain in self.unknowns and tuple(map(unbracketed, arguments)) == (self.variable,):
            self.shows_argument = True
            return Derivative(head, call.order, call.style).at(call) if call.order else head
        if head.plain in self.unknowns and self._has_parameters(call):
            return Derivative(head, call.order, call.style).at(call) if call.order else head
        binding = self.context.bindings.get(head.plain)
        is_unspecified = binding is None or (isinstance(binding.value, Apply) and binding.value.head == head)
        if is_unspecified and (signal := self._signal(call, head)):
            return signal
        if binding is not None and head.plain not in self.unknowns and len(arguments) == 1 and not call.order:
            is_same = binding.argument is None and arguments[0] == self.variable and self._applies(binding)
            if is_same or (binding.argument and head.plain not in self._open and not contains(binding.value, Matrix)):
                return self._value(binding, arguments[0]).at(call)
        return replace(call, arguments=tuple(map(self.bind, arguments)))

    def _has_parameters(self, call: Apply) -> bool:
        """Whether the unknown is written as `G(x, ξ)`, with the same parameters beside the variable each time."""
        others = [argument for argument in call.arguments if argument != self.variable]
        if not others or len(others) != len(call.arguments) - 1 or self.arguments not in ((), call.arguments):
            return False
        letters = [other for other in others if isinstance(other, Symbol)]
        are_constants = all(s.stem in CONSTANTS or (s.plain, self.variable.plain) == ("eta", "rho") for s in letters)
        if call.order and (call.style != "prime" or not (call.arguments[0] == self.variable or are_constants)):
            return False
        self.arguments = call.arguments
        are_spectral = all(s.stem in SPECTRAL_PARAMETERS or s.plain.endswith(("_0", "_prime")) for s in letters)
        return len(letters) == len(others) and (are_constants or are_spectral)

    def _signal(self, call: Apply, head: Symbol) -> Node | None:
        """Return the impulse or step that `δ(t)`, `H(t - 1)` or `u_2(t)` is. A mere `u(t)` may be any input."""
        name, argument = self.context.signals.get(head.plain), call.arguments[0]
        if name is None or call.order or len(call.arguments) > 1 or head.plain in self.unknowns:
            return None
        if head.index is not None:
            is_time = symbols_in([head.index]).keys() <= {"pi", "a", "c"} and not contains(head.index, Unreadable)
            if head.stem != "u" or argument != self.variable or not is_time:
                return None
            argument = difference(argument, resolve(head.index))
        elif argument == self.variable and head.plain in ("u", "U", "theta"):
            return None
        return Apply(Function(name).at(head), (self.bind(argument),)).at(call)
