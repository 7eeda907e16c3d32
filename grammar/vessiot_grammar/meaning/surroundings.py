"""Gather, from the formulas and the prose around one formula, the definitions that are clearly in force there."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, islice, takewhile

from vessiot_grammar.documents.directives import Directives
from vessiot_grammar.documents.formulas import balanced_in
from vessiot_grammar.documents.outline import Outline, Place
from vessiot_grammar.meaning import conventions, declarations, stipulations, topics
from vessiot_grammar.meaning.context import Binding, Context
from vessiot_grammar.meaning.facts import Facts
from vessiot_grammar.meaning.nodes import Apply, Derivation, contains, factors_of, symbols_in
from vessiot_grammar.meaning.resolution import resolve
from vessiot_grammar.source import ReadError, Span
from vessiot_grammar.syntax.statements import Statement
from vessiot_grammar.syntax.symbols import words
from vessiot_grammar.syntax.tree import Matrix, Number, Symbol

_REACH = 2_500
"""How many characters back a definition of a matrix or an operator holds, within its passage."""
_FUNCTION_REACH = 900
_SENTENCE = 8
_FORMULAS = 20
_NEAR = 6
"""How many formulas back `p(x)` says that a bare p is a function."""
_DERIVATION_DEFINITIONS = 100
_LINKS = words(
    "and with where for subject to the initial boundary condition conditions value values data such that satisfying "
    "given under together which satisfies here in on "
    "et avec où pour les la le aux initiales initiale limites bord tel telle que vérifiant sous "
    "und mit wobei für den der die unter anfangsbedingung anfangsbedingungen randbedingungen anfangswert anfangswerten "
    "y e con donde siendo para las los condición condiciones iniciales inicial de contorno tal sujeta sujeto a"
)
"""The only words that may stand between an equation and a later formula that completes it."""
_SPACING = re.compile(r"\\(?:q?quad|noindent|enspace|enskip|[,; \\])|[~,;:>*_]")
_FULL_STOP = re.compile(r"(?<!right)\.(?:\s|\\(?:label|tag)\{[^{}]*\})*+$")
_SENTENCE_END = re.compile(r"\.[\s$]")
_EXPLAINS = re.compile(r"\b(?:where|here|with|où|ici|avec|wobei|hier\w*|mit|donde|aquí)\b", re.I)
_OTHER_PRIME = re.compile(r"(?:\$|\\\(|quad)[\s{}^]*(?:'|\\prime)[\s}]*:?= *(?:[qtxz]\b|[qtxz]d|\\(?:var)?theta)")
_RESTRICTED = re.compile(
    r"(?:<|\\leq?\b)[^$=]*(?:<|\\leq?\b)|\\in *[\[(\]]|\b(?:on|sur|auf|en) +\$[\[(\]]|p[eé]ri[oó]di"
)
"""After a definition: that it holds on a part of the line only."""


class Surroundings:
    """Looks around in one version of a document. `parsed` gives the facts of a region, `scrap` those of a text."""

    def __init__(
        self, outline: Outline, parsed: Callable[[Place], Facts], scrap: Callable[[str, Place], Facts]
    ) -> None:
        self.outline = outline
        self.parsed = cache(parsed)
        self.scrap = scrap
        self._next: dict[tuple[Place, int], Place | None] = {}

    def earlier(self, place: Place) -> list[Place]:
        """Return the regions before `place` in its passage, nearest first."""
        outline, start = self.outline, self.outline.start_of(place)
        marks = [offset for offset, kind in outline.boundaries(max(start - _REACH, 0), start) if kind != "item"]
        reach = start - marks[-1] if marks else _REACH
        return list(islice(outline.neighbours(place, -1, reach), _FORMULAS))

    def _linked(self, place: Place, step: int) -> Place | None:
        outline = self.outline
        other = next(outline.neighbours(place, step, 200), None)
        if other is None:
            return None
        first, second = map(outline.region, sorted([place, other]))
        between = _SPACING.sub(" ", outline.visible(first.span.end, second.span.start))
        if not _LINKS.issuperset(between.lower().split()):
            return None
        return (
            None
            if outline.text.search(_FULL_STOP, max(first.body.start, first.body.end - 200), first.body.end)
            else other
        )

    def sentence(self, place: Place, step: int = 1) -> Iterator[Place]:
        """Yield the next regions for as long as only linking words, and no full stop, come between."""
        for _ in range(_SENTENCE):
            if (place, step) not in self._next:
                self._next[place, step] = self._linked(place, step)
            other = self._next[place, step]
            if other is None:
                return
            yield (place := other)

    def following(self, place: Place) -> tuple[Statement, ...]:
        """Return the statements that complete the sentence, up to the next one that has a derivative of its own."""
        found: list[Statement] = []
        for facts in map(self.parsed, self.sentence(place)):
            found += facts.completing
            if len(facts.completing) < len(facts.statements):
                break
        return tuple(found)

    def listed_rows(self, place: Place) -> list[Place]:
        """Return the formulas around `place` that look like the rows of one system: `$x' = y$, $y' = -x$`."""
        if not self.parsed(place).is_row:
            return []
        before, after = (list(takewhile(lambda p: self.parsed(p).is_row, self.sentence(place, s))) for s in (-1, 1))
        rows = [*reversed(before), place, *after]
        unknowns = {name for row in rows for name in self.parsed(row).marked}
        is_coupled = any(len(self.parsed(row).names & unknowns) > 1 for row in rows)
        return rows if is_coupled and len(unknowns) == len(rows) <= _SENTENCE else []

    def context(self, place: Place, directives: Directives, rows: Sequence[Place] = ()) -> Context:
        """Return the context of the formula at `place`, or of all the `rows` of which it is the last."""
        own, earlier, after = self.parsed(place), self.earlier(place), list(self.sentence(place))
        bindings = self._forced(place, directives)
        pending = sorted(own.names.union(*(self.parsed(row).names for row in rows)))
        seen = set(pending)
        nearby = [place, *after, *earlier]
        defined = {name for other in nearby for name in self.parsed(other).defining}
        while pending and len(seen) < 200:
            name = pending.pop()
            is_sought = name in defined or name.partition("_")[0] in conventions.DERIVATION_LETTERS
            binding = bindings.get(name) or (self._binding(name, place, nearby) if is_sought else None)
            if binding is not None:
                bindings[name] = binding
                pending += [inner for inner in symbols_in([binding.value]) if inner not in seen]
                seen.update(pending)
        arguments: dict[str, Symbol] = {}
        for other in reversed(nearby):
            arguments |= self.parsed(other).arguments
        functions = {name for other in nearby[: 1 + len(after) + _NEAR] for name in self.parsed(other).functions & seen}
        span = self.outline.region(place).span
        later = list(islice(self.outline.neighbours(place, 1, 200), 5))
        rest = self._rest_of_sentence(place, later)
        kinds = declarations.declared_kinds(self.outline, self.parsed, [*rest, *earlier, *later[len(rest) :]], seen)
        fixed: set[str] = set()
        if own.marked:
            explained, stated = self._explained(place, rest)
            arguments |= {name: letter for name, letter in stated.items() if name not in own.arguments}
            functions |= (explained & seen) | declarations.own_functions(self.outline, place, own)
            functions |= stipulations.varying_coefficients(self.outline, span, own)
            shown = {arguments[name].plain for name in own.marked & arguments.keys()}
            fixed = declarations.fixed_letters(self.outline, self.parsed, rest, lambda name: bool(shown - {name}))
        for name in own.bracketed if own.marked else ():
            defining = (facts for facts in map(self.parsed, later) if name in facts.defining)
            if name not in functions and (facts := next(defining, None)) and name in facts.functions:
                functions.add(name)
                arguments[name] = facts.arguments[name]
        functions |= topics.generic_coefficients(self.outline, span, own, seen)
        functions |= {name for name, kind in kinds.items() if kind == "function"}
        functions -= {name for name, kind in kinds.items() if kind == "constant"} - own.functions
        return Context(
            bindings,
            {name: variable for name, variable in arguments.items() if name in seen},
            frozenset((functions - bindings.keys()) | {s.plain for s in self._symbols(directives.functions, place)}),
            frozenset(fixed | {symbol.plain for symbol in self._symbols(directives.constants, place)}),
            frozenset(name for name, kind in kinds.items() if kind == "matrix"),
            frozenset(name for name, kind in kinds.items() if kind == "constant"),
            topics.signals(self.outline, span, own),
            self._coupled(place, after, earlier),
            next(iter(self._symbols([directives.variable or ""], place)), None)
            or stipulations.stated_variable(self.outline, span, own),
            next(iter(self._symbols([directives.unknown or ""], place)), None),
            primes=topics.primes(self.outline, span, self.outline.blocks.located(place.block)[1], own),
            joined=topics.dimensionless_numbers(self.outline, span, own),
            about_control=topics.has_control(self.outline, span, own),
            redefines_primes=self.outline.text.search(_OTHER_PRIME, max(span.start - 600, 0), span.end + 200)
            is not None,
            about_partials=self._has_partials(own, [*later, *earlier]),
        )

    def _explained(self, place: Place, rest: list[Place]) -> tuple[set[str], dict[str, Symbol]]:
        """Return the letters that the words after a formula show to be functions, and the arguments that they give."""
        functions: set[str] = set()
        arguments = stipulations.stated_arguments(self.outline, self.outline.region(place).span, self.parsed(place))
        explaining = self._explaining(place)
        for other in (*rest, *explaining):
            facts = self.parsed(other)
            if not facts.marked and (other in explaining or not facts.defining):
                functions |= facts.functions
                arguments = facts.arguments | arguments
            for name, index in facts.defining.items() if other in explaining else ():
                if Facts([facts.statements[index]]).marked:
                    functions.add(name)
        return functions, arguments

    def _rest_of_sentence(self, place: Place, later: list[Place]) -> list[Place]:
        end = self.outline.region(place).body.end
        start = max(end - 2, 0)
        stop = _SENTENCE_END.search(self.outline.text[start : end + 200])
        return [other for other in later if stop is None or self.outline.start_of(other) < start + stop.start()]

    def _has_partials(self, own: Facts, places: list[Place]) -> bool:
        """Whether a letter with a subscript as in `u_{xx}` has another variable as its subscript nearby, or ∂ is."""
        found = next(filter(None, map(conventions.SUBSCRIPT_DERIVATIVE.fullmatch, sorted(own.names))), None)
        if found is None:
            return False
        other = re.compile(rf"partial.*|{found[1]}_(?!{found[3]}+$)[xyztr]+")
        return any(other.fullmatch(name) for place in places for name in self.parsed(place).names)

    def _coupled(self, place: Place, after: list[Place], earlier: list[Place]) -> frozenset[str]:
        """Return the letters of the formula that are unknowns in its sentence, beside its own, or close by."""
        own = self.parsed(place)
        if not own.marked:
            return frozenset()
        marks = [self.parsed(other).marked for other in (*self.sentence(place, -1), *after)]
        marks += [
            self.parsed(other).marked
            for step in (-1, 1)
            for other in islice(self.outline.neighbours(place, step, 12), 1)
        ]
        marks += [marked for other in earlier[: 2 * _NEAR] if own.marked < (marked := self.parsed(other).marked)]
        variables = {own.arguments[name] for name in own.marked & own.arguments.keys()}
        around = [*earlier[:3], *islice(self.outline.neighbours(place, 1, 200), 3)] if variables else []
        for facts in map(self.parsed, around):
            marks.append({name for name in facts.marked if facts.arguments.get(name) in variables})
        return frozenset(name for marked in marks for name in marked & own.names) - own.marked

    def _symbols(self, texts: Iterable[str], place: Place) -> list[Symbol]:
        statements = [statement for text in texts if text for statement in self.scrap(text, place).statements]
        return [symbol for s in statements for symbol in symbols_in(s.members).values()]

    def _forced(self, place: Place, directives: Directives) -> dict[str, Binding]:
        bindings = {}
        for text, span in directives.definitions:
            facts = self.scrap(text, place)
            for name, index in facts.defining.items():
                if found := facts.definition(index):
                    bindings[name] = Binding(*found, text, span, forced=True)
        return bindings

    def _explaining(self, place: Place) -> list[Place]:
        """Return the next few formulas, if the words after this one start to explain its symbols."""
        outline, end = self.outline, self.outline.region(place).span.end
        later = list(islice(outline.neighbours(place, 1, 250), 4))
        words = outline.visible(end, min(outline.start_of(later[0]), end + 25)) if later else ""
        return (
            list(takewhile(lambda other: not outline.region(other).display, later)) if _EXPLAINS.search(words) else []
        )

    def _described(self, place: Place) -> Binding | None:
        """Return the definition in `$D$ denotes the operator $t d/dt$`, of which `place` is the first formula."""
        outline, first = self.outline, self.outline.region(place)
        other = next(outline.neighbours(place, 1, 60), None)
        if other is None or outline.text.search(_SENTENCE_END, first.span.end, outline.start_of(other) + 1):
            return None
        match self.parsed(place).statements, self.parsed(other).statements:
            case (letter,), (value,) if not letter.relations and not value.relations:
                with suppress(ReadError, RecursionError):
                    symbol, tree = letter.members[0], resolve(value.members[0])
                    last = factors_of(tree)[-1]
                    is_derivation = isinstance(last, Derivation) or (
                        isinstance(last, Symbol) and last.stem == "partial"
                    )
                    if isinstance(symbol, Symbol) and is_derivation:
                        span = Span(first.span.start, outline.region(other).span.end)
                        return Binding(symbol, None, tree, " ".join(outline.text[span.start : span.end].split()), span)
        return None

    def _binding(self, name: str, place: Place, nearby: list[Place]) -> Binding | None:
        """Return the definition in the same sentence, or else the latest; that of a derivation may be anywhere."""
        is_derivation = name.partition("_")[0] in conventions.DERIVATION_LETTERS
        remote: Iterable[Place] = ()
        if is_derivation:
            remote = islice(self.outline.derivations_before(place), _DERIVATION_DEFINITIONS)
            own = [other for other in nearby if other >= place]
            nearby = [*own, *self._explaining(place), *nearby[len(own) :]]
        for other in chain(nearby, remote):
            facts = self.parsed(other)
            if is_derivation and facts.listed == {name} and (described := self._described(other)):
                return described
            if name not in facts.defining or (other > place and name in self.parsed(place).marked):
                continue
            statement, found = facts.statements[facts.defining[name]], facts.definition(facts.defining[name])
            if found is not None and is_derivation and isinstance(found[2], Number):
                continue
            if found is None:
                return None
            span = Span(statement.start, statement.end).shifted(self.outline.region(other).body.start)
            symbol, argument, value = found
            is_lasting = is_derivation or conventions.may_name_operator(symbol) or contains(value, (Derivation, Matrix))
            if not is_lasting and self.outline.start_of(place) - span.end > _FUNCTION_REACH:
                return None
            if (
                argument is not None
                and not is_lasting
                and self.outline.text.search(_RESTRICTED, span.end, span.end + 80)
            ):
                value = Apply(symbol, (argument,))
            text = self.outline.text[(span := balanced_in(self.outline.text, span)).start : span.end]
            return Binding(symbol, argument, value, " ".join(text.split()), span, other <= place)
        return None
