"""What the prose around a formula says that its letters are: functions, matrices or constants."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from typing import Literal

from vessiot_grammar.documents.outline import Outline, Place
from vessiot_grammar.meaning.facts import Facts

Kind = Literal["function", "matrix", "constant"]

_NOUNS: dict[Kind, str] = {
    "constant": r"[ck]on?stant(?:s|es?|en|i)?\b(?! (?:fun|fon|matri))"
    r"|(?:number|integer|scalar|param[eè]t[er]+|r[ée]el|n[uú]mero)s?\b|(?:постоянн|констант|числ|stał)\w+",
    "matrix": r"matri(?:x|ces?|ci|z|ze[ns])\b|op[eé]rat(?:or|eur)s?\b"
    r"|(?:laplac|jacob|hamilton|hess)ian\b|generator\b|tensor\b|(?:матриц|оператор|macierz)\w*",
    "function": r"f[ou]n[ck]tion(?:s|en)?\b|funci[oó]n(?:es)?\b|pol[yi]n[oô]m\w*|power series"
    r"|(?:funç|funzion|funkcj|functie|функци|многочлен)\w+",
}
_NOUN = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _NOUNS.items())
_SMOOTH = (
    r"cont[ií]nu\w*|stetig\w*|anal[yií]ti\w*|[hm][oe][lr]omor\w*|smooth|differentiable|d[ée]rivables?|periodic|"
    r"(?:непрерывн|аналити|гладк|ciągł)\w+|(?:time|position|space)[- ](?:dependent|varying)"
)
_VARYING = (
    r"(?:is|are) (?:not|no longer) (?:a )?constant|"
    r"(?:may |can |now |to )?(?:d[eé]pend(?:s|ent)?|var(?:y|ies)|changes?) (?:only |also |slowly )?"
    r"(?:on|de|du|with|in|over|along) (?:the )?(?:time|temps|position|space|height|depth|radius|\$[xtzr]\$)"
)
_FORMULA = r"(?:\$[^$]{1,20}\$|\\\(.{1,20}?\\\))"
_AND = r"[\s,~、，]*+(?:(?:and|et|und|y|e|i|и)[\s~]+|[和与及と]\s*)?"
_VERBS = (
    "are|is|be|being|denotes?|sont|est|étant|sind|ist|seien|sei|son|es|une?|des|deux|eine?|una|dos|"
    "são|é|uma|sono|è|due|są|jest|zijn|[—–]|-+"
)
_QUALITY = r"(?:(?!(?:not|non|nicht|there|pas|kein\w*|no|não|не|of|de|in|for|and the)\s)[\w-]+,?\s+)"
_SIZE = r"(?:an? \$\w ?\\times ?\w\$[ -])"
_SAID_AFTER = re.compile(
    rf"(?:{_AND}{_FORMULA}){{0,4}}\s+(?:(?:{_VERBS})\s+{_QUALITY}{{0,4}}?)?{_SIZE}?[*_]*"
    rf"(?:{_NOUN}|{_VARYING}|(?:{_SMOOTH})\b(?! (?:param|variable|index|label)))",
    re.I,
)
_SAID_WITHOUT_SPACES = re.compile(
    rf"(?:{_AND}{_FORMULA}){{0,4}}\s*[均都]?[为是為はを](?:[^\W不]|\s|{_FORMULA}){{0,12}}?"
    r"(?:(?P<constant>常数|常數|实数|定数)|(?P<matrix>矩阵|矩陣|算子|行列)|(?P<function>函数|函數|多项式|関数))"
)
_SAID_BEFORE = re.compile(
    rf"(?:(?:{_NOUN})(?:\s+(?:{_SMOOTH}|rationnelles?|racional(?:es)?))?|(?:time|position)-(?:dependent|varying) \w+)"
    rf"[\s~]+(?:{_FORMULA}{_AND}){{0,4}}$",
    re.I,
)
_FIXED = re.compile(r"\s+is (?:an?|the) (?:fixed |real |complex )?(?:constant\b|spectral param|(?P<loosely>parameter))")
_MEMBERSHIP = re.compile(r"\\in(?![a-z])|∈")
_DECORATION = re.compile(r"\\(?:left|right|bar|overline|math(?:cal|scr|rm|sf)|operatorname|[,;!])|[\s{}]")
_SETS: dict[Kind, re.Pattern[str]] = {
    "matrix": re.compile(r"\\?(?:M|Mat|GL|SL)[_(]|.{1,12}\^\w\\times\w"),
    "function": re.compile(r"[^,=]{1,14}?(?:[(\[]+|\\)[xtz][)\]\\]|C[\^_]|C\(|[LHW]\^|[OM](?:\(|$)"),
    "constant": re.compile(r"\\mathb[bf][RCQZNK]|\\?[RCQZN]{1,2}\b|[ℝℂℚℤℕ]"),
}
_MAP = re.compile(r"(?::|\\colon)[^=]{1,40}(?:\\to\b|rightarrow|\\mapsto|→)")


def declared_kinds(
    outline: Outline, parsed: Callable[[Place], Facts], places: Iterable[Place], names: Collection[str]
) -> dict[str, Kind]:
    """Return what the formulas at `places`, or the words beside them, declare `names` to be. The first one counts.

    What is said of `a_i` holds for `a_0`, `a_1` and so on.
    """
    kinds: dict[str, Kind] = {}
    for place in places:
        letters = parsed(place).listed
        if (meant := _meant(letters, names)) and (kind := _kind(outline, place)):
            kinds = dict.fromkeys(meant, kind) | kinds
    return kinds


def own_functions(outline: Outline, place: Place, facts: Facts) -> set[str]:
    """Return the letters that a side condition such as `a_i \\in K[x]` makes functions."""
    found: set[str] = set()
    for index, statement in enumerate(facts.statements):
        if index and statement.relations == ("∈",):
            start = outline.region(place).body.start
            if _set_kind(outline.text[start + statement.start : start + statement.end]) == "function":
                first = index
                while first > 1 and not facts.statements[first - 1].relations:
                    first -= 1
                found.update(_meant(Facts(facts.statements[first : index + 1]).listed, facts.names - facts.marked))
    return found


def fixed_letters(
    outline: Outline, parsed: Callable[[Place], Facts], places: Iterable[Place], has_variable: Callable[[str], bool]
) -> set[str]:
    """Return those of x, t and z that the words beside `places` call a constant or the spectral parameter.

    A mere parameter may be the variable of a family, unless the unknown `has_variable` other than that.
    """
    found = set()
    for place in places:
        span = outline.region(place).span
        for name in parsed(place).listed & {"x", "t", "z"}:
            said = outline.text.match(_FIXED, span.end, span.end + 60)
            is_spectral = outline.text[max(span.start - 20, 0) : span.start].endswith("spectral parameter ")
            if is_spectral or (said and (not said["loosely"] or has_variable(name))):
                found.add(name)
    return found


def _meant(letters: set[str], names: Collection[str]) -> list[str]:
    families = {name[:-2] for name in letters if name[-2:] in ("_i", "_j", "_k")}
    return [name for name in names if name in letters or ("_" in name and name.partition("_")[0] in families)]


def _set_kind(membership: str) -> Kind | None:
    written = _DECORATION.sub("", _MEMBERSHIP.split(membership, maxsplit=1)[-1][:80])
    return next((kind for kind, pattern in _SETS.items() if pattern.match(written)), None)


def _kind(outline: Outline, place: Place) -> Kind | None:
    region, text = outline.region(place), outline.text
    body = text[region.body.start : region.body.end]
    if _MAP.search(body):
        return "function"
    if _MEMBERSHIP.search(body):
        return _set_kind(body)
    said = text.match(_SAID_AFTER, region.span.end, region.span.end + 160)
    said = said or text.match(_SAID_WITHOUT_SPACES, region.span.end, region.span.end + 160)
    said = said or text.search(_SAID_BEFORE, max(region.span.start - 80, 0), region.span.start)
    return next((kind for kind in _NOUNS if said[kind]), "function") if said else None
