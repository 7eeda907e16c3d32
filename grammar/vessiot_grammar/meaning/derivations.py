"""Put derivations in place of `D`, `∂_x` and `θ`, and their definitions in place of named operators."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from vessiot_grammar import limits
from vessiot_grammar.meaning.context import Binding, Context
from vessiot_grammar.meaning.conventions import INDICES, USUAL_VARIABLES, may_name_operator
from vessiot_grammar.meaning.nodes import Apply, Derivation, contains, factors_of, product, symbols_in, unbracketed
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.tree import Derivative, Group, Node, Power, Product, Sum, Symbol

_JOINED = re.compile(r"([DT])([a-z])")
_CUSTOMARY = re.compile(r"D|T[a-z]|partial|theta|vartheta|Theta|delta$")


def is_differentiated(node: Node) -> bool:
    """Whether the node itself is a derivative of something."""
    return isinstance(node, Derivative) or (isinstance(node, Apply) and node.order > 0)


def marked_letter(node: Node) -> Symbol | None:
    """Return the letter that the node differentiates, if it is a derivative of a mere letter."""
    if not is_differentiated(node):
        return None
    while isinstance(node, Derivative):
        node = unbracketed(node.operand)
    head = node.head if isinstance(node, Apply) else node
    return head if isinstance(head, Symbol) else None


def customary_derivation(symbol: Symbol, present: Sequence[str], has_derivatives: bool) -> Derivation | None:
    """Return the derivation that a symbol stands for by custom. A bare D or θ is none beside other derivatives."""
    index = symbol.index if isinstance(symbol.index, Symbol) else None
    if joined := _JOINED.fullmatch(symbol.plain):
        if (joined[1] == "T" and joined[2] not in USUAL_VARIABLES) or (symbol.plain == "Da" and has_derivatives):
            return None
        is_euler = joined[1] == "T"
        letter = r"\theta" if is_euler else "D"
        return Derivation(Symbol(joined[2], joined[2]), 1, is_euler, "theta" if is_euler else "operator", letter)
    is_euler = symbol.stem in ("theta", "vartheta", "Theta") or symbol.plain == "delta"
    if not (is_euler or symbol.stem in ("D", "partial")) or (symbol.index is not None and index is None):
        return None
    if index is None:
        is_derivation = symbol.stem == "partial" or not has_derivatives
    elif symbol.stem == "partial":
        is_derivation = index.plain not in INDICES or index.plain in present
    else:
        is_derivation = (index.plain in USUAL_VARIABLES or index.plain in present) and index.plain not in INDICES
        is_derivation &= not has_derivatives
    style = "theta" if is_euler else "operator"
    return Derivation(index, 1, is_euler, style, symbol.latex) if is_derivation else None


class OperatorNames:
    """Rewrites the resolved members of one statement, and remembers what it relied on."""

    def __init__(self, trees: Sequence[Node], context: Context) -> None:
        self.context = context
        self.used: dict[str, Binding] = {}
        self.assumed: set[str] = set()
        """The bare letters taken for derivations without a definition."""
        self.letters: set[str] = set()
        """All the bare letters taken for derivations."""
        self._present = list(symbols_in(trees))
        self._has_candidates = any(name in context.bindings or _CUSTOMARY.match(name) for name in self._present)
        nodes = [node for tree in trees for node in tree.walk()] if self._has_candidates else []
        self._has_derivatives = any(is_differentiated(node) or isinstance(node, Derivation) for node in nodes)
        self._taken = {letter.plain for node in nodes if (letter := marked_letter(node))} | set(context.constants)
        for node in nodes:
            if isinstance(node, Derivative | Derivation) and node.variable is not None:
                self._taken.add(node.variable.plain)
        self._taken |= {symbol.plain for symbol in (context.variable, context.unknown) if symbol}
        if not any(isinstance(node, Power) and node.base == Symbol("Theta", "") for node in nodes):
            self._taken |= {name for name in self._present if name[:5] == "Theta"} - context.bindings.keys()
        if "delta" in self._present and "delta" not in context.bindings and not _has_euler_delta(nodes):
            self._taken.add("delta")
        self._depth = self._count = 0

    def rewrite(self, node: Node) -> Node:
        if not self._has_candidates:
            return node
        match node:
            case Symbol():
                return self._meaning(node) or node
            case Product(factors):
                for index, factor in enumerate(factors[:-1]):
                    if isinstance(factor, Symbol) and (action := self._acting(factor, product(factors[index + 1 :]))):
                        return product([*map(self.rewrite, factors[:index]), action])
            case Power(Apply(Symbol() as head, (argument,), 0), exponent) if operator := self._meaning(head):
                return product([operator, Power(Group("(", (self.rewrite(argument),)), exponent).at(node)])
            case Apply(Symbol() as head, (argument,), 0) if node.style != "raised":
                if operator := self._meaning(head):
                    return product([operator, Group("(", (self.rewrite(argument),)).at(argument, node)])
                if action := self._acting(head, argument):
                    return action
                return replace(node, arguments=(self.rewrite(argument),))
            case Apply():
                return replace(node, arguments=tuple(map(self.rewrite, node.arguments)))
            case Derivative():
                return replace(node, operand=self.rewrite(node.operand))
            case Derivation():
                return node
        return node.mapped(self.rewrite)

    def _meaning(self, symbol: Symbol) -> Node | None:
        if symbol.plain in self._taken:
            return None
        binding = self.context.bindings.get(symbol.plain)
        if binding is not None and binding.argument is None and (value := self._defined(binding)):
            if isinstance(value, Derivation) and value.order == 1:
                self.letters.add(symbol.plain)
                style = "theta" if value.euler else "operator"
                return replace(value, style=style, letter=symbol.latex).at(symbol)
            return Group("(", (value,)).at(symbol)
        derivation = customary_derivation(symbol, self._present, self._has_derivatives) if binding is None else None
        if derivation is not None and derivation.variable is None:
            self.assumed.add(symbol.plain)
            self.letters.add(symbol.plain)
        return derivation and derivation.at(symbol)

    def _defined(self, binding: Binding) -> Node | None:
        """Return the value of a definition if it is an operator."""
        name = binding.name.plain
        if not (may_name_operator(binding.name) or contains(binding.value, Derivation) or _names_derivation(binding)):
            return None
        self._count += 1
        limits.enforce(self._depth, limits.DEFINITION_DEPTH, "The depth of definitions")
        limits.enforce(self._count, limits.MACRO_CALLS // 10, "The number of definitions used")
        saved = (dict(self.used), set(self.assumed), set(self.letters), self._has_derivatives)
        self._taken.add(name)
        self._depth += 1
        self._has_derivatives = contains(binding.value, (Derivation, Derivative))
        value = _as_euler(self.rewrite(binding.value))
        self._depth -= 1
        self._taken.discard(name)
        self._has_derivatives = saved[3]
        if not is_open(value):
            self.used, self.assumed, self.letters = saved[:3]
            return None
        self.used[name] = binding
        return value

    def _acting(self, name: Symbol, operand: Node) -> Node | None:
        """Return `L u` written out, if L was defined by its action as in `L y = y'' + y`."""
        binding = self.context.bindings.get(name.plain)
        if binding is None or binding.argument is None or name.plain in self._taken:
            return None
        if not any(marked_letter(node) == binding.argument for node in binding.value.walk()):
            return None
        if contains(operand, Derivation) or self._has_derivatives:
            raise ReadError(f"Cannot tell what {name.plain} acts on.", name.start)
        self.used[name.plain] = binding
        return Group("(", (_acted(binding.value, binding.argument, self.rewrite(operand)),)).at(name, operand)


def _has_euler_delta(nodes: Sequence[Node]) -> bool:
    """Whether δ is used as in `δ^2 - z(δ + a)(δ + b)`, where it can hardly be a small number."""
    delta = Symbol("delta", "")

    def is_shifted(node: Node) -> bool:
        inner = unbracketed(node.base if isinstance(node, Power) else node)
        return isinstance(inner, Sum) and factors_of(inner.terms[0])[-1] == delta

    products = [node.factors for node in nodes if isinstance(node, Product) and Symbol("z", "") in node.factors]
    degrees = [sum(1 + isinstance(factor, Power) for factor in filter(is_shifted, factors)) for factors in products]
    return max(degrees, default=0) > 1 and not any(isinstance(n, Symbol) and n.stem in ("D", "theta") for n in nodes)


def _names_derivation(binding: Binding) -> bool:
    return any(symbol.stem in ("D", "partial") for symbol in symbols_in([binding.value]).values())


def _as_euler(value: Node) -> Node:
    match factors_of(value := unbracketed(value)):
        case (Symbol() as variable, Derivation(own, 1, False) as derivation) if own in (variable, None):
            return replace(derivation, variable=variable, euler=True)
    return value


def _acted(node: Node, dummy: Symbol, operand: Node) -> Node:
    if node == dummy:
        return operand
    if isinstance(node, Apply) and node.head == dummy:
        inner = replace(node, head=operand, order=0) if isinstance(operand, Symbol) else operand
        return Derivative(inner, node.order, node.style).at(operand) if node.order else inner
    return node.mapped(lambda child: _acted(child, dummy, operand))


def is_open(node: Node) -> bool:
    """Whether some term ends in a derivation, so that the tree still waits for a function to act on."""
    match node:
        case Derivation():
            return True
        case Apply() | Derivative():
            return False
        case Product(factors):
            return is_open(factors[-1]) or (
                len(factors) > 1 and _is_scalar(factors[-1]) and is_open(product(factors[:-1]))
            )
    return any(map(is_open, node.children()))


def _is_scalar(node: Node) -> bool:
    return not any(isinstance(part, Symbol | Apply) for part in node.walk())
