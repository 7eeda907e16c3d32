"""What an author feels: the first hover, the hover after a keystroke, memory, and `vessiot check`."""

from __future__ import annotations

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from benchmarks.client import Client
from vessiot_grammar import Document
from vessiot_grammar.documents.decoding import read_text
from vessiot_grammar.meaning.items import Equation

URI = "untitled:benchmark.tex"
TEN_PAGES = 30_000
_NAMES = "the document", "ten times as long"
_WORDS = "Here the constant $c$ and the function $g(x) = x^2 + 1$ play no part, and we go on as before.\n"


def generated_book(size: int = 850_000) -> str:
    """Return a book with an equation and a true claim about it in every paragraph."""
    paragraphs = (
        f"Consider\n\\[\n  y'' + {k * k} y = 0 .\n\\]\nA solution is $y = \\sin({k} x)$.\n{_WORDS * 12}\n"
        for k in range(2, size // (12 * len(_WORDS) + 60))
    )
    return "\\documentclass{book}\n\\begin{document}\n" + "".join(paragraphs) + "\\end{document}\n"


def _targets(text: str) -> list[tuple[int, int]]:
    """Return the line and column of each equation."""
    starts = (item.span.start for item in Document(text, "latex").items() if isinstance(item, Equation))
    return [(text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1) for start in starts]


def _first_hover(text: str, target: tuple[int, int]) -> float:
    began = time.perf_counter()
    with closing(Client()) as client:
        client.open(URI, text)
        if client.hover(URI, *target) is None:
            raise RuntimeError("the equation got no hover")
        return time.perf_counter() - began


def _keep_busy(client: Client, round_number: int) -> None:
    """Hover Legendre's equation of degree a million, which uses up the whole time budget."""
    uri, n = f"untitled:busy-{round_number}.tex", 10**6 + round_number
    client.open(uri, f"$(1 - x^2) y'' - 2 x y' + {n * (n + 1)} y = 0$")
    client.hover(uri, 0, 2)


def _await_verdicts(client: Client, text: str) -> None:
    """Ask for the inlay hints of the whole text until the server no longer holds them back for unchecked claims."""
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": text.count("\n") + 1, "character": 0}}
    while True:
        began = time.perf_counter()
        client.request("textDocument/inlayHint", {"textDocument": {"uri": URI}, "range": whole})
        if time.perf_counter() - began < 2:
            return


class _Typist:
    """Types and deletes a space before one equation after another, hovering each time."""

    def __init__(self, client: Client, text: str, targets: list[tuple[int, int]]) -> None:
        self._client, self._targets, self._generator = client, targets, random.Random(1)
        self._target = targets[0]
        self._delays: list[float] = []
        self._memory: list[tuple[float, float]] = []
        client.open(URI, text)
        client.hover(URI, *targets[0])
        client.request("textDocument/documentSymbol", {"textDocument": {"uri": URI}})
        _await_verdicts(client, text)

    def strike(self) -> None:
        k = len(self._delays)
        if k % 20 == 0:
            self._target = self._generator.choice(self._targets)
        (line, column), began = self._target, time.perf_counter()
        self._client.replace(URI, line, k % 2, "" if k % 2 else " ")
        self._client.hover(URI, line, column + 2 - k % 2)
        self._delays.append(1000 * (time.perf_counter() - began))

    def weigh(self) -> None:
        self._memory.append(self._client.megabytes())

    def report(self) -> str:
        delays = sorted(self._delays)
        median, p95 = delays[len(delays) // 2], delays[len(delays) * 95 // 100]
        quarters = [self._memory[max(len(self._memory) * k // 4 - 1, 0)] for k in (1, 2, 3, 4)]
        *sizes, peak = (f"{shared:.0f} ({summed:.0f})" for shared, summed in (*quarters, max(self._memory)))
        return (
            f"keystroke to hover: median {median:.1f} ms, p95 {p95:.0f} ms; "
            f"memory (and summed RSS) after each quarter of {len(delays)} edits: {', '.join(sizes)} MB, "
            f"at most {peak} MB"
        )


def _typing(documents: Sequence[tuple[str, list[tuple[int, int]]]], edits: int, *, busy: bool) -> list[str]:
    """Type into each document, in a server of its own. They take turns, so that a drift of the machine hits all."""
    with ExitStack() as stack:
        clients = [stack.enter_context(closing(Client())) for _ in documents]
        typists = [_Typist(client, *document) for client, document in zip(clients, documents, strict=True)]
        for k in range(edits):
            for client, typist in zip(clients, typists, strict=True):
                if busy and k % 100 == 0:
                    _keep_busy(client, k)
                typist.strike()
                if (k + 1) % max(1, edits // 40) == 0:
                    typist.weigh()
        return [typist.report() for typist in typists]


def _check(text: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "book.tex")).write_text(text, encoding="utf-8")
        began = time.perf_counter()
        status = subprocess.run([sys.executable, "-m", "vessiot_server", "check", path], capture_output=True).returncode
        if status > 1:
            raise RuntimeError(f"vessiot check ended with status {status}")
        return time.perf_counter() - began


def measure(path: Path | None, edits: int) -> None:
    text = read_text(path) if path else generated_book()
    short = generated_book(TEN_PAGES)
    print(f"\neditor: start to first hover in ten pages: {_first_hover(short, _targets(short)[0]):.2f} s", flush=True)
    opening, marker, body = text.rpartition("\\begin{document}")
    tenfold = opening + marker + body.replace("\\end{document}", "") * 10
    documents = [(content, _targets(content)) for content in (text, tenfold)]
    for name, (content, targets) in zip(_NAMES, documents, strict=True):
        print(f"  {name} ({len(content) // 1000} KB, {len(targets)} equations)")
        print(f"    start to first hover: {_first_hover(content, targets[0]):.2f} s")
        print(f"    vessiot check: {_check(content):.1f} s")
        for busy in (False, True):
            print(f"    {'solver busy, ' * busy}{_typing([(content, targets)], edits, busy=busy)[0]}", flush=True)
    print("  both, taking turns")
    for name, report in zip(_NAMES, _typing(documents, edits, busy=False), strict=True):
        print(f"    {name}: {report.partition(';')[0]}")
