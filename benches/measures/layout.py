"""How close the formatter comes to the authors' layout."""

import difflib
import random
import subprocess
from pathlib import Path
from typing import NamedTuple

from .tool import Tally, Tool, ink, miss

EMACS_MODES = {"emacs-lisp": "emacs-lisp-mode", "common-lisp": "lisp-mode", "guile": "scheme-mode"}


class Change(NamedTuple):
    """Some lines of the original, and the first of those that replace them."""

    start: int
    end: int
    new_start: int


def indent(line: bytes) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs())


def shown(line: bytes) -> str:
    return line.decode(errors="replace").expandtabs()[:90]


def lines_of_code(tool: Tool, text: bytes) -> list[int]:
    """The indices of the lines that start with a token."""
    lines = text.split(b"\n")
    return [
        token.line - 1
        for token in tool.tokens(text)
        if token.line <= len(lines) and not lines[token.line - 1][: token.column - 1].strip()
    ]


def fmt(tool: Tool, path: Path, tally: Tally) -> None:
    text = path.read_bytes()
    ran = tool.run("fmt", text)
    if ran.returncode:
        return
    words = [side.decode(errors="surrogateescape").split() for side in (ran.stdout, text)]
    tally.add("changed", "".join(words[0]) != "".join(words[1]))
    tally.add("unsettled", tool.run("fmt", ran.stdout).stdout != ran.stdout)

    lines = text.split(b"\n")
    code = set(lines_of_code(tool, text))
    keeps_tabs = tool.dialect in ("data", "kicad") and b"\n\t" in text
    stripped = [
        line.lstrip() if (index in code and not keeps_tabs) or ink(line)[:1] == b";" else line
        for index, line in enumerate(lines)
    ]
    ours = tool.run("fmt --width 0", b"\n".join(stripped)).stdout.split(b"\n")
    wrong = {at for at in code if at >= len(ours) or indent(ours[at]) != indent(lines[at])}
    tally.add("lines as written", len(code) - len(wrong), len(code))
    for at in sorted(wrong):
        if at - 1 not in wrong and at < len(ours):
            shift = f"{indent(ours[at]) - indent(lines[at]):+}"
            miss(f"{path}:{at + 1}", shift, shown(lines[at - 1]), shown(lines[at]), sep="\t")


def changes(old: list[bytes], new: list[bytes]) -> list[Change]:
    if len(old) == len(new):
        return [Change(at, at + 1, at) for at in range(len(old)) if old[at] != new[at]]
    steps = difflib.SequenceMatcher(None, old, new).get_opcodes()
    return [Change(start, end, at) for tag, start, end, at, _ in steps if tag != "equal"]


def tidy(tool: Tool, path: Path, tally: Tally) -> None:
    def formatted(text: bytes) -> bytes | None:
        ran = tool.run("fmt --width 0 --stdin-name", text, str(path))
        return None if ran.returncode else ran.stdout

    text = path.read_bytes()
    result = formatted(text)
    if result is None:
        return
    lines = text.split(b"\n")
    ours = result.split(b"\n")
    changed = changes(lines, ours)
    tally.add("lines changed", sum(change.end - change.start for change in changed), len(lines))
    tally.add("unsettled", formatted(result) != result)
    ends = {change.end for change in changed}
    for start, _, new_start in changed:
        if start not in ends and start < len(lines) and new_start < len(ours):
            around = (lines[start - 1], lines[start], ours[new_start])
            miss(f"{path}:{start + 1}", *map(shown, around), sep=" ⏎ ")

    indented = [at for at in lines_of_code(tool, result) if indent(ours[at])]
    for at in random.sample(indented, min(len(indented), 6)):
        pushed = [*ours[:at], b" " * random.choice([1, 3, 5]) + ours[at], *ours[at + 1 :]]
        tally.add("pushed back", formatted(b"\n".join(pushed)) == result)


def emacs(tool: Tool, path: Path, tally: Tally) -> None:
    script = Path(__file__).with_name("indent.el")
    command = ["emacs", "-Q", "--batch", "-l", str(script), EMACS_MODES[tool.dialect], str(path)]
    indented = subprocess.run(command, capture_output=True, check=False)
    ran = tool.run("fmt --width 0", indented.stdout)
    if indented.returncode or ran.returncode:
        tally.add("files that one of the two refuses", 1)
        return
    tally.add("files that one of the two refuses", 0)
    pairs = list(zip(indented.stdout.split(b"\n"), ran.stdout.split(b"\n"), strict=False))
    moved = {at for at, (old, new) in enumerate(pairs) if ink(old) and indent(old) != indent(new)}
    tally.add("lines moved", len(moved), len(pairs))
    for at in sorted(moved):
        if at - 1 not in moved:
            miss(f"{path}:{at + 1}", *map(shown, (pairs[at - 1][0], *pairs[at])), sep=" ⏎ ")
