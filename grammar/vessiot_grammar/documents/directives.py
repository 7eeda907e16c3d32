"""The optional comments `% vessiot: ...` and `<!-- vessiot: ... -->`."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import lru_cache

from vessiot_grammar.documents.outline import Outline, Place
from vessiot_grammar.source import Span

_SEPARATOR = re.compile(r"(?<!\\)[,;](?![^({]*[)}])")
_SETTING = re.compile(r"(variable|unknown|function|constant|parameter)s?\b\s*[=:]?\s*(.+)", re.S)
_SWITCHES = {
    **dict.fromkeys(("ignore", "off", "skip"), (False, False)),
    **dict.fromkeys(("no-check", "nocheck", "no check"), (True, False)),
    **dict.fromkeys(("on", "check"), (True, True)),
}
_LASTING = re.compile(r"(?:from here\b\s*:?\s*)|(?=(?:off|on)$)", re.I)


@dataclass(frozen=True)
class Directives:
    """What the comments in force say. Names and definitions are kept as written, in LaTeX."""

    read: bool = True
    check: bool = True
    variable: str | None = None
    unknown: str | None = None
    functions: tuple[str, ...] = ()
    constants: tuple[str, ...] = ()
    definitions: tuple[tuple[str, Span], ...] = ()
    """Each with the span of its comment."""

    def amended(self, text: str, span: Span) -> Directives:
        """Return the directives with those of one more comment; what is not understood is passed over.

        >>> Directives().amended("variable t, n = 2", Span(0, 9)).variable
        't'
        """
        result, listing = self, ""
        for clause in filter(None, (part.strip().strip("$") for part in _clauses(text))):
            setting = _SETTING.fullmatch(clause)
            if clause.lower() in _SWITCHES:
                read, check = _SWITCHES[clause.lower()]
                result = replace(result, read=read, check=check)
            elif setting is None and "=" in clause:
                result, listing = replace(result, definitions=(*result.definitions[-50:], (clause, span))), ""
            else:
                listing, name = (setting[1], setting[2].strip("$ ")) if setting else (listing, clause)
                result = result._with_name(listing, name)
        return result

    def _with_name(self, role: str, name: str) -> Directives:
        if role == "variable":
            return replace(self, variable=name)
        if role == "unknown":
            return replace(self, unknown=name)
        if role == "function":
            return replace(self, functions=(*self.functions[-50:], name))
        return replace(self, constants=(*self.constants[-50:], name)) if role else self


@lru_cache(maxsize=256)
def _clauses(text: str) -> list[str]:
    return _SEPARATOR.split(text)


class DirectiveIndex:
    """Finds the directives in force at a formula.

    A comment inside a formula, or after text on its line, is for the formulas on that line. One on a line of its own
    is for the rest of its paragraph, or for the next paragraph if it has no formula after it. `from here`, `off` and
    `on` last to the end of the document.
    """

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._offsets: list[int] = []
        self._lasting = [Directives()]
        for _, block, origin in outline.blocks.having("directives"):
            for span, text in block.directives:
                if lasting := _LASTING.match(text):
                    span = span.shifted(origin)
                    self._offsets.append(span.start)
                    self._lasting.append(self._lasting[-1].amended(text[lasting.end() :], span))

    def at(self, place: Place) -> Directives:
        formula = self._outline.region(place).span
        result = self._lasting[bisect_right(self._offsets, formula.start)]
        for number in range(max(place.block - 1, 0), place.block + 1):
            block, origin = self._outline.blocks.located(number)
            comments = block.directives
            known = bisect_right(comments, formula.end - origin, key=lambda comment: comment[0].start)
            for span, text in comments[max(known - 50, 0) : known + 5]:
                if not _LASTING.match(text) and self._reaches(number, span.shifted(origin), formula, place):
                    result = result.amended(text, span.shifted(origin))
        return result

    def _reaches(self, number: int, comment: Span, formula: Span, place: Place) -> bool:
        outline, text = self._outline, self._outline.text
        block, origin = outline.blocks.located(number)
        line = max(text.line_start(text.line_at(comment.start)), origin)
        if formula.overlaps(Span(line, comment.end)):
            return True
        if comment.start > formula.start or any(outline.places(line, comment.end)):
            return False
        regions = block.regions
        return number == place.block or not regions or origin + regions[-1].span.end <= comment.start
