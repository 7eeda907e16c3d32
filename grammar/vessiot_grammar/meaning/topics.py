"""What the text around a formula is about, as far as that changes what its notation means."""

from __future__ import annotations

import re

from vessiot_grammar.documents.outline import Outline
from vessiot_grammar.meaning.context import Primes
from vessiot_grammar.meaning.facts import Facts
from vessiot_grammar.source import Span

_REACH = 6_000
_NEAR = 400
_DIFFERENTIAL_ALGEBRA = re.compile(r"liouvill?i[ae]n|kovacic|differential field|corps différentiel|picard.{1,2}vessiot")
_GENERIC = re.compile(r"[abpqr](?:_\d)?")
_IMPULSE = re.compile(r"dirac|impuls|delta[ -](?:fun|dist)")
_STEP = re.compile(r"heaviside|step function|unit step|échelon|sprungfunktion|escalón")
_SIGNALS = {"delta": (_IMPULSE, "DiracDelta")} | dict.fromkeys(
    ("H", "u", "U", "mathcalU", "theta", "Theta"), (_STEP, "Heaviside")
)
_COORDINATES = re.compile(
    "coordinate|change of (?:basis|frame)|rotat|translation|lorentz|galile|homoth|coordonnées|repère|similitude|"
    "changement de base|symétrie|reflection|koordinat|drehung|coordenadas"
)
_MAPS = re.compile(
    r"tran?sforma[tzcç]|s[iy]mm?etr|projecti|stretch|shear|scal(?:e|ing|atura)\b|affin|isom[eé]tr|abbildung|spiegel|"
    r"pixel|\bmaps?\b|image (?:of|d)|application [al]|cisalha|"
    r"преобразован|координат|变换|變換|坐标|変換|x' *[,;] *y' *\)"
)
_ANALYSIS = re.compile(r"dif+[eé]ren[tzc]i|laplace|fourier|initial|eigen|order|ordre|syst[eè]m(?! of eq)|sistema")
_DIFFERENTIAL_EQUATIONS = re.compile(
    r"dif+[eé]ren[tzc]i[ae]l\w*[ -]?(?:eq|gl|sys|ver|op)|(?:[eé][qc]ua|s[yi]st)\w+ dif+[eé]r|"
    r"\b(?:odes?|edos?|dgl|ivp)\b|initial[ -](?:val|cond)|general solution|cauchy|anfangswert|"
    r"phase (?:pl|por)|slope field|dynamical|дифференциальн|różniczkow|微分方程|미분 ?방정식|vi phân"
)
_EVOLUTION = re.compile(
    r"\w\(\d\) *=|e\^(?:\{[^{}]{0,20})?t\b|(?:growth|decay) (?:eq|law|model)|"
    r"\b(?:Solve|Résoudre|Lösen Sie|Resuelva)\s+(?:\$|\\[\[(])"
)
_CALCULUS = re.compile(
    r"sol[uv]|soddisf|satisf|r[eé]so[ul]|l[öo]s[eu]|[eé][qc]ua[tczç]|gleichung|s[yi]st[eè]m|d[eé]riv|ableit|\brate|"
    r"f[ou]n[ck][tcç]|функци|函数|find all|obey|cool|interest|population|slope|trajector|"
    r"grow|decay|\blaw\b|model|equilib|stab[il]|integra|consid|eigen|реш|уравнен|систем|解|方程|"
    r"e\^|\\exp|\([0tx]\)|''"
)
_NOT_PROSE = re.compile(
    r"\\begin\{(?!document)(\w+\*?)\}.*?\\end\{\1\}|\$\$.*?\$\$|\$[^$]*\$|\\\[.*?\\\]|\\\(.*?\\\)|"
    r"\\\w+(?:\[[^\]]*\])?(?:\{[^{}]*\})*",
    re.S,
)
_WORD = re.compile(r"[\u3040-\u9fff]{2}|[^\W\d_]{3,}")
_CONTROL = re.compile(r"input|control|state[ -](?:sp|eq|var)|entrée|commande|eingang|entrada|输入|状态|управлен")
_EPONYMS = {
    "Re": "reynolds",
    "Pr": "prandtl",
    "Pe": "p[eé]clet",
    "Da": "damk|darcy",
    "Ha": "hartmann|hatta",
    "Ra": "rayleigh number",
    "Gr": "grashof",
    "Sc": "schmidt number",
    "Nu": "nusselt",
    "Bi": r"biot\b(?!.savart)",
    "St": "(?:stokes|stanton|strouhal) number",
    "Fr": "froude",
    "Kn": "knudsen",
    "Ma": "(?:mach|marangoni) number",
}


def _topic(outline: Outline, span: Span) -> str:
    return outline.text[max(span.start - _REACH, 0) : span.end + _REACH // 6].lower()


def primes(outline: Outline, span: Span, paragraph: int, facts: Facts) -> Primes:
    """Return what the prose suggests that a single prime is. `paragraph` is where that of the formula starts."""
    if not facts.marked or ("t" in facts.names - facts.marked and not facts.marked & {"u", "v"}):
        return "unknown"
    own = outline.visible(max(span.start - 300, paragraph), span.end + 60).lower()
    if _COORDINATES.search(own) and not _DIFFERENTIAL_EQUATIONS.search(own):
        return "coordinates"
    before = outline.visible(max(span.start - _NEAR, 0), span.start).lower()
    after = outline.visible(span.end, min(span.end + _NEAR // 2, len(outline.text))).lower()
    near = f"{before} {after}"
    if _DIFFERENTIAL_EQUATIONS.search(near) or _EVOLUTION.search(outline.text[max(span.start - 80, 0) : span.end + 80]):
        return "derivatives"
    if _MAPS.search(own) and not _ANALYSIS.search(own):
        return "coordinates"
    if _DIFFERENTIAL_EQUATIONS.search(_topic(outline, span)):
        return "derivatives"
    if (_MAPS.search(near) or _COORDINATES.search(near)) and not _ANALYSIS.search(near):
        return "coordinates"
    if _CALCULUS.search(near) or outline.text.search(_CALCULUS, span.start, span.end):
        return "unknown"
    return "labels" if len(_WORD.findall(_NOT_PROSE.sub(" ", near))) > 1 else "unknown"


def generic_coefficients(outline: Outline, span: Span, facts: Facts, names: set[str]) -> set[str]:
    """Return the r of `y'' = ry`, or the a and b of `y'' + ay' + by = 0`, in a text on differential algebra."""
    letters = names - facts.marked - {"L", "y"}
    if not letters or not all(map(_GENERIC.fullmatch, letters)) or not facts.may_have_items:
        return set()
    if any(token.kind == "SUP" and token.text.isdigit() for s in facts.statements for token in s.tokens):
        return set()
    return letters if _DIFFERENTIAL_ALGEBRA.search(_topic(outline, span)) else set()


def signals(outline: Outline, span: Span, facts: Facts) -> dict[str, str]:
    """Return SymPy's name for each letter that may be the impulse or the step of which the prose speaks."""
    letters = [name for name in facts.names - facts.marked if name.partition("_")[0] in _SIGNALS]
    prose = _topic(outline, span) if letters and facts.marked else ""
    cues = {name: _SIGNALS[name.partition("_")[0]] for name in letters}
    return {name: function for name, (cue, function) in cues.items() if cue.search(prose)}


def has_control(outline: Outline, span: Span, facts: Facts) -> bool:
    """Whether the formula has a u, and the prose speaks of inputs or of control."""
    if not facts.marked or "u" not in facts.names - facts.marked:
        return False
    return _CONTROL.search(outline.text[max(span.start - 2 * _NEAR, 0) : span.end + _NEAR].lower()) is not None


def dimensionless_numbers(outline: Outline, span: Span, facts: Facts) -> frozenset[str]:
    """Return the names such as Re whose letters are in the formula, and whose eponym is in the prose."""
    stems = {name.partition("_")[0] for name in facts.names}
    names = [name for name in _EPONYMS if name[0] in stems and name[1] in stems]
    prose = _topic(outline, span) if names else ""
    return frozenset(name for name in names if re.search(_EPONYMS[name], prose))
