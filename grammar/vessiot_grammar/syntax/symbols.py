"""The vocabulary of formulas: letters, functions, relations and what is only decoration."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from vessiot_grammar.notation import Name


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


def words(text: str) -> frozenset[str]:
    """Return the set of the words of `text`."""
    return frozenset(text.split())


GREEK = words(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu xi pi varpi "
    "rho varrho sigma varsigma tau upsilon phi varphi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
LETTERS = GREEK | words("ell hbar partial infty") | {"var" + word for word in GREEK if word[0].isupper()}


@lru_cache(maxsize=512)
def letter(word: str) -> Name:
    """Return the name of a Latin letter, or of a letter given by its command without the backslash.

    >>> letter("lambda")
    Name(plain='lamda', latex='\\\\lambda')
    """
    if word not in LETTERS:
        return Name(word, word)
    return Name({"lambda": "lamda", "infty": "oo"}.get(word, word), "\\" + word)


_TRIGONOMETRIC = "sin cos tan cot sec csc sinh cosh tanh coth sech csch"
TRIGONOMETRIC = words(_TRIGONOMETRIC)
FUNCTIONS: dict[str, str] = {
    **{name: name for name in TRIGONOMETRIC | words("exp log erf erfc erfi Ei Si Ci Shi Chi li")},
    **{prefix + name: "a" + name for name in TRIGONOMETRIC for prefix in ("arc", "Arc", "ar", "arg")},
    "ln": "log",
    "Log": "log",
    "sen": "sin",
    "senh": "sinh",
    "tg": "tan",
    "cotan": "cot",
    "cotg": "cot",
    "ctg": "cot",
    "cosec": "csc",
    "arctg": "atan",
    "arcsen": "asin",
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "argsh": "asinh",
    "argch": "acosh",
    "argth": "atanh",
    "Argsh": "asinh",
    "Argch": "acosh",
    "Argth": "atanh",
    "Ai": "airyai",
    "Bi": "airybi",
    "sgn": "sign",
    "sign": "sign",
    "Erf": "erf",
}
"""SymPy's name for each function, by the names it has in print."""
BARE_FUNCTIONS = words("arcsin arccos arctan sinh cosh tanh sin cos tan cot sec csc sen exp log erf ln")
"""Understood even without their backslash."""
BARE_LETTERS = frozenset(word for word in GREEK if len(word) > 2) | {"lamda"}
PROSE_WORDS = words(
    "and or for all with where if when then on in at so et ou avec pour sur si où und oder mit für con para donde "
    "dans auf en com onde dove per oraz lub dla и или где при если то 或 且 和 即 及 当 则 其中 かつ または"
)
DIMENSIONLESS = words("Re Pr Pe Da Ha Ra Gr Sc Nu St Fr Kn Ma We Le Ec Ek Ro Ri Wi De Ca")
"""Upright, each of these is the name of one number."""
UNITS = words("m s g A V H F N J W K L C")

EQUALITIES = {"=": "=", r"\equiv": "≡", r"\coloneqq": ":=", r"\coloneq": ":=", r"\triangleq": ":=", r"\eqqcolon": "=:"}
RELATIONS: dict[str, str] = {
    **EQUALITIES,
    **dict.fromkeys(_commands("approx simeq sim cong doteq asymp propto approxeq"), "≈"),
    **dict.fromkeys(_commands("ne neq not"), "≠"),
    **dict.fromkeys(_commands("le leq leqslant leqq lesssim"), "≤"),
    **dict.fromkeys(_commands("ge geq geqslant geqq gtrsim"), "≥"),
    "<": "<",
    ">": ">",
    r"\lt": "<",
    r"\gt": ">",
    r"\ll": "<",
    r"\gg": ">",
    r"\in": "∈",
    r"\notin": "∉",
    **dict.fromkeys(_commands("subset subseteq supset supseteq"), "⊂"),
    **dict.fromkeys(_commands("mapsto longmapsto"), "↦"),
    **dict.fromkeys(_commands("to rightarrow longrightarrow leadsto rarr leftrightarrow longleftrightarrow"), "→"),
}
IMPLICATIONS = _commands(
    "Rightarrow Longrightarrow Leftrightarrow Longleftrightarrow Leftarrow Longleftarrow implies impliedby iff "
    "rArr lArr hArr Rarr Harr Lrarr therefore because rightsquigarrow"
)
SIGNS = {"+": "+", "-": "-", r"\pm": "±", r"\mp": "∓"}
PRODUCTS = {"*": "*", r"\cdot": "*", r"\times": "*", r"\ast": "*", r"\cdotp": "*", r"\circ": "∘", "/": "/"}
OPENING = {"(": "(", "[": "[", r"\{": "{", r"\lbrace": "{", r"\lbrack": "[", r"\lparen": "(", r"\lvert": "|"}
CLOSING = {")": "(", "]": "[", r"\}": "{", r"\rbrace": "{", r"\rbrack": "[", r"\rparen": "(", r"\rvert": "|"}
BARS = frozenset({"|", r"\vert"})
FRACTIONS = _commands("frac dfrac tfrac cfrac nicefrac sfrac flatfrac")
DOTS = {r"\dot": 1, r"\ddot": 2, r"\dddot": 3, r"\ddddot": 4, r"\Dot": 1, r"\Ddot": 2}
PRIMES = {"'": 1, r"\prime": 1, r"\dprime": 2, r"\trprime": 3, '"': 2}

DECORATIONS: dict[str, str] = {
    **{"\\" + name: name for name in ("hat", "tilde", "bar", "check", "breve", "vec")},
    r"\widehat": "hat",
    r"\widetilde": "tilde",
    r"\overline": "bar",
    r"\overrightarrow": "vec",
    **dict.fromkeys(_commands("mathbf boldsymbol bm pmb bold mathbfit symbf underline"), "mathbf"),
    **{"\\" + name: name for name in ("mathcal", "mathscr", "mathfrak", "mathbb")},
}
"""Accents and fonts that make another symbol of a letter, with the prefix of its plain name."""
FONT_SWITCHES = {r"\bf": r"\mathbf", r"\cal": r"\mathcal", r"\rm": r"\mathrm"}
UPRIGHT = _commands("mathrm operatorname mathit mathsf mathnormal mathup symup mathtt")
TEXTS = _commands("text textrm textit textbf textnormal textup textsf texttt mbox hbox emph intertext shortintertext")
WRAPPERS = _commands(
    "mathop mathord mathbin mathrel mathopen mathclose mathinner ensuremath smash lefteqn mathclap mathllap mathrlap "
    "shoveleft shoveright alert structure"
)
FRAMES = _commands("boxed Aboxed fbox bbox underbrace overbrace underbracket overbracket")
IGNORED = _commands(
    "displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag ! negthinspace negmedspace "
    "big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm middle mathstrut strut relax protect "
    "allowbreak nobreak displaybreak qedhere qed it small large Large footnotesize normalsize hline xspace / "
    "boldmath unboldmath tiny scriptsize LARGE huge Huge checkmark blacksquare fl pause numberthis MoveEqLeft"
)
IGNORED_WITH_ARGUMENT = _commands("require footnote color phantom vphantom hphantom vspace index noalign cline")
THIN_SPACES = _commands(", : > thinspace medspace")
WIDE_SPACES = _commands("; thickspace enspace enskip space nobreakspace") | {"\\ ", "~"}
QUADS = _commands("quad qquad hfill hfil")
ROW_ENDS = _commands(r"\ cr newline")
QUANTIFIERS = _commands("forall exists")


def _greek_characters() -> dict[str, str]:
    table = {}
    for word in GREEK:
        if not word.startswith("var"):
            case = "CAPITAL" if word[0].isupper() else "SMALL"
            table[unicodedata.lookup(f"GREEK {case} LETTER {word.upper().replace('LAMBDA', 'LAMDA')}")] = "\\" + word
    return table


UNICODE: dict[str, str] = {
    **_greek_characters(),
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("′’‘´ʹʼ", "'"),
    **dict.fromkeys("″”“ʺ", "' '"),
    **dict.fromkeys("·⋅∙×∗", r"\cdot"),
    "‴": "' ' '",
    "⁗": "' ' ' '",
    "∘": r"\circ",
    "±": r"\pm",
    "∓": r"\mp",
    "⁄": "/",
    "∕": "/",
    "√": r"\surd",
    "ϑ": r"\vartheta",
    "ϕ": r"\phi",
    "φ": r"\varphi",
    "ϵ": r"\epsilon",
    "ε": r"\varepsilon",
    "µ": r"\mu",
    "ℓ": r"\ell",
    "ħ": r"\hbar",
    "ℏ": r"\hbar",
    "∂": r"\partial",
    "∞": r"\infty",
    "∫": r"\int",
    "∆": r"\Delta",
    "≡": r"\equiv",
    "≈": r"\approx",
    "≠": r"\ne",
    "≤": r"\le",
    "≥": r"\ge",
    "∈": r"\in",
    "≔": r"\coloneqq",
    "→": r"\to",
    "↦": r"\mapsto",
    "⇒": r"\implies",
    "⟹": r"\implies",
    "⇔": r"\iff",
    "⟺": r"\iff",
    "∀": r"\forall",
    "∃": r"\exists",
    "∏": r"\prod",
    "∑": r"\sum",
    "…": r"\dots",
    "⋯": r"\dots",
    "。": ".",
    **{circled: rf"\quad ( {count} )" for count, circled in enumerate("①②③④⑤⑥⑦⑧⑨", 1)},
    "ℒ": r"\mathcal L",
    "ℝ": r"\mathbb R",
    "ℂ": r"\mathbb C",
    "ℕ": r"\mathbb N",
    "ℤ": r"\mathbb Z",
}
"""The TeX tokens, separated by spaces, that each character stands for."""
