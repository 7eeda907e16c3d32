"""The other files of a LaTeX project: those a document inputs, and the root document of a chapter.

Only macro definitions are taken from them. A file is read only if it is regular text and, links resolved, lies in
the workspace or in the document's own project.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from vessiot_grammar import limits
from vessiot_grammar.documents.blocks import Include, State
from vessiot_grammar.documents.decoding import read_text
from vessiot_grammar.documents.macros import Macro
from vessiot_grammar.documents.outline import Outline
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.source import ReadError

_NAMED_ROOT = re.compile(r"%\s*!\s*TeX\s+root\s*=\s*([^\r\n]+)|\\documentclass\[([^\]\r\n]+)\]\{subfiles\}", re.I)
_SUFFIXES = (".tex", ".sty", ".cls", ".ltx", ".def", ".cfg", ".inc", ".txt", "")
_LEVELS_UP = 2
_FILES_TRIED = 60
_HEAD = 20_000


@dataclass(frozen=True)
class _Summary:
    definitions: tuple[Macro | Include, ...] = ()
    aliases: tuple[tuple[str, str], ...] = ()
    is_root: bool = False


def _summary(path: Path) -> _Summary:
    try:
        status = path.stat()
    except OSError:
        return _Summary()
    return _read_summary(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=2 * limits.INCLUDED_FILES)
def _read_summary(path: Path, modified: int, size: int) -> _Summary:
    try:
        blocks = list(Outline(Rope.of(read_text(path)), "latex").blocks)
    except (OSError, ReadError):
        return _Summary()
    definitions = tuple(entry for block in blocks for _, entry in block.definitions)
    is_root = any(isinstance(entry, Include) and entry.suffix == ".cls" for entry in definitions)
    return _Summary(definitions, blocks[-1].exit.aliases if blocks else (), is_root and path.suffix == ".tex")


class Project:
    """Where the document at `path` finds other files. `workspace` is the folder that the editor has open."""

    def __init__(self, path: Path, workspace: Path | None, text: Rope) -> None:
        self.path = Path(os.path.realpath(path))
        self.hint = root_hint(text)
        self._folders = [self.path.parent, *([Path(os.path.realpath(workspace))] if workspace else [])]
        repository = next((up for up in islice(self.path.parents, 4) if os.path.exists(up / ".git")), None)
        self._folders += [repository] if repository else []
        self.root: Path | None = None
        self._found: dict[tuple[Path, Include], Path] = {}
        self.root = self._find_root() if self.hint is not None else None

    def _find_root(self) -> Path | None:
        """Return the root document: the one named, or else a near one that inputs this file."""
        named = self._locate(self.path.parent, Include(self.hint, ".tex")) if self.hint else None
        if named is not None:
            self._folders.append(named.parent)
            return named
        for folder in islice(self.path.parents, _LEVELS_UP + 1):
            self._folders.append(folder)
            for candidate in _roots_in(folder):
                self.root, seen = candidate, {candidate}
                self._found.clear()
                if candidate != self.path and any(e is None for e in self._walk(candidate, seen, 0)):
                    return candidate
            self._folders.pop()
        self._found.clear()
        return None

    def _locate(self, folder: Path, include: Include) -> Path | None:
        if (folder, include) in self._found:
            return self._found[folder, include]
        if "\0" in include.name:
            return None
        for base in dict.fromkeys([*([self.root.parent] if self.root else []), self.path.parent, folder]):
            for name in (include.name + include.suffix, *([include.name] if include.suffix == ".tex" else [])):
                if not os.path.isfile(base / name):
                    continue
                path = Path(os.path.realpath(base / name))
                is_inside = any(path.is_relative_to(allowed) for allowed in self._folders)
                if is_inside and path.suffix.lower() in _SUFFIXES and len(self._found) < 4 * limits.INCLUDED_FILES:
                    return self._found.setdefault((folder, include), path)
        return None

    def _walk(self, path: Path, seen: set[Path], depth: int) -> Iterator[Macro | None]:
        """Yield the macros of a file and of those it inputs, and None where it inputs the document itself."""
        for entry in _summary(path).definitions:
            if isinstance(entry, Macro):
                yield entry
            else:
                yield from self._follow(path.parent, entry, seen, depth + 1)

    def _follow(self, folder: Path, include: Include, seen: set[Path], depth: int) -> Iterator[Macro | None]:
        path = self._locate(folder, include)
        if path == self.path:
            yield None
        elif path and path not in seen and depth <= limits.INCLUDE_DEPTH and len(seen) < limits.INCLUDED_FILES:
            seen.add(path)
            yield from self._walk(path, seen, depth)

    def inherited(self, seen: set[Path]) -> list[Macro]:
        """Return the macros that the root document defines before it inputs this one; add the files to `seen`."""
        macros = []
        if self.root is not None:
            seen.add(self.root)
            for macro in self._walk(self.root, seen, 0):
                if macro is None:
                    break
                macros.append(macro)
        return macros

    def included(self, include: Include, seen: set[Path]) -> list[Macro]:
        """Return the macros of a file that the document inputs, unless it is among those `seen`."""
        return [macro for macro in self._follow(self.path.parent, include, seen, 1) if macro is not None]


def root_hint(text: Rope) -> str | None:
    """Return the root document that `text` names; "" if it names none, and None if it is a root itself."""
    head = text[:_HEAD]
    named = _NAMED_ROOT.search(head)
    if named:
        return (named[1] or named[2]).strip()
    return None if re.search(r"(?m)^[^%\r\n]{0,80}\\documentclass", head) else ""


def entry_state(paths: Iterable[Path]) -> State:
    """Return the scanner's state with the abbreviations for displays that the files define."""
    return State(aliases=tuple({k: v for path in sorted(paths) for k, v in _summary(path).aliases}.items()))


def _roots_in(folder: Path) -> Iterator[Path]:
    try:
        with os.scandir(folder) as entries:
            names = [
                e.name for e in islice(entries, 5000) if e.name.endswith(".tex") and e.is_file(follow_symlinks=False)
            ]
    except OSError:
        return
    for name in sorted(names, key=lambda name: (name not in ("main.tex", "thesis.tex", "book.tex"), name))[
        :_FILES_TRIED
    ]:
        try:
            with open(folder / name, "rb") as file:
                head = file.read(_HEAD)
        except OSError:
            continue
        if b"\\documentclass" in head.replace(b"\0", b"") and _summary(folder / name).is_root:
            yield folder / name
