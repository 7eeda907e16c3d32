"""From a region of the source to its statements."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from vessiot_grammar import limits
from vessiot_grammar.documents.directives import Directives
from vessiot_grammar.documents.expansion import expand
from vessiot_grammar.documents.macros import Macro
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.notation import Language
from vessiot_grammar.source import ReadError, Region, Span
from vessiot_grammar.syntax.latex import lex_latex
from vessiot_grammar.syntax.plain import lex_plain
from vessiot_grammar.syntax.statements import Statement, split_statements
from vessiot_grammar.syntax.tex import tokenise
from vessiot_grammar.syntax.tree import Node

_MARKDOWN_NOISE = re.compile(r"(?<=[\r\n])[ \t]*(?:>(?:[ \t]*>)*(?= )|:[a-z]+:[^\r\n]*)|\\(?=[_*])|&nbsp;|(?<=&)amp;")
_SIZE = re.compile(r"\\[Bb]igg?l?\s*$")
_OPENING = re.compile(
    r"(?:\\(?:boxed|underbrace|overbrace|textcolor\{\w+\}))?\{(?:\s|\\[,;!]|\\color\{\w+\}|\\\w+style)*$"
)
_LONGEST_OPENING = 60
_CLOSING = re.compile(r"(?:\s|\\[,;!])*\}")
_LABEL = re.compile(r"\\label\s*\{([^{}]*)\}")


@dataclass(frozen=True)
class Formula:
    """A region with its statements. Offsets in statements and trees count from `region.body.start`."""

    region: Region
    text: str
    """The body."""
    statements: tuple[Statement, ...]
    directives: Directives
    error: ReadError | None = None
    """Why there are no statements, if the body could not even be cut into them."""

    def span_of(self, part: Statement | Node) -> Span:
        """Return where a statement or a node of this formula stands in the document."""
        return balanced(self.text, Span(part.start, part.end)).shifted(self.region.body.start)

    @property
    def labels(self) -> tuple[str, ...]:
        """The keys of all its `\\label`s, whether or not it can be read."""
        return tuple(_LABEL.findall(self.text))


def balanced(text: str, span: Span) -> Span:
    """Widen a span over the braces and sizes of brackets that belong to it but print nothing."""
    start, end = span.start, span.end
    depth = lowest = 0
    for brace in re.findall(r"\\.|[{}]", text[start:end]):
        depth += (brace == "{") - (brace == "}")
        lowest = min(lowest, depth)
    if sized := _SIZE.search(text, max(start - 12, 0), start):
        start = sized.start()
    for _ in range(-lowest):
        opening = _OPENING.search(text, max(start - _LONGEST_OPENING, 0), start)
        start = opening.start() if opening else start
    for _ in range(depth - lowest):
        closing = _CLOSING.match(text, end)
        end = closing.end() if closing else end
    return Span(start, end)


def balanced_in(text: Rope, span: Span) -> Span:
    """The same in a whole document."""
    reach = (limits.NESTING + 1) * _LONGEST_OPENING
    excerpt, origin = text.excerpt(span.start - reach, span.end + reach)
    return balanced(excerpt, span.shifted(-origin)).shifted(origin)


def statements_of(
    body: str, language: Language, lookup: Callable[[str], Macro | None], environment: str | None = None
) -> tuple[Statement, ...]:
    """Expand, lex and cut the body of a region. Raises `ReadError` if braces do not pair or a limit is passed.

    A plain formula with a backslash, or with braces after `^` or `_`, is taken as LaTeX.
    """
    limits.enforce(len(body), limits.FORMULA_CHARACTERS, "The length of the formula")
    if language == "markdown":
        body = _MARKDOWN_NOISE.sub(lambda match: " " * len(match.group()), body)
    if language == "plain" and not re.search(r"\\[a-zA-Z]|[\^_]\{", body):
        return split_statements(lex_plain(body))
    return split_statements(lex_latex(expand(tokenise(body), lookup)), environment)
