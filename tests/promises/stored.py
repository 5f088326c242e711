"""Has a release's own program write each kind of file that it can, and opens that with today's.

The page's tests open what earlier pages stored in the browser.
"""

import os
import pty
import select
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .examples import blocks
from .release import Finding, Release, shell

UP = "\x1b[A"
# A program that never answers must not hold up the check for ever.
PATIENCE = 30


def check(release: Release, today: Path) -> Iterator[Finding]:
    for kind in [history, cases, table, settings]:
        with tempfile.TemporaryDirectory() as folder:
            yield from kind(release, today, Path(folder))


def expect(promise: str, wanted: str, found: str) -> Finding:
    return Finding(promise, None if wanted in found else f"expected {wanted!r} in:\n{found}")


def has_flag(release: Release, flag: str) -> bool:
    return flag in shell("ourscheme judge --help", release.program(), release.tree)


def type_at_prompt(program: Path, home: Path, exchanges: list[tuple[str, str]]) -> str:
    """Presses each string of keys, and waits for the text beside it. The result is the screen."""
    ours, theirs = pty.openpty()
    environment = {"HOME": str(home), "TERM": "xterm"}
    process = subprocess.Popen(
        [program], stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    )
    screen = ""
    for keys, awaited in [("", "> "), *exchanges]:
        os.write(ours, keys.encode())
        start = len(screen)
        while awaited not in screen[start:] and select.select([ours], [], [], PATIENCE)[0]:
            screen += os.read(ours, 4096).decode(errors="replace")
        # Keys that come before the line editor is ready again may be lost.
        while select.select([ours], [], [], 0.5)[0]:
            screen += os.read(ours, 4096).decode(errors="replace")
    os.write(ours, b"\x04")
    process.wait(PATIENCE)
    os.close(ours)
    os.close(theirs)
    return screen


def history(release: Release, today: Path, home: Path) -> Iterator[Finding]:
    typed = [("(a\r", "\n"), ("+2.5)\r", "2.500"), ("+7.25\r", "7.250")]
    type_at_prompt(release.program(), home, typed)
    screen = type_at_prompt(today, home, [(UP, "+7.25"), (UP, "+2.5)"), (UP, ""), ("\x03", "> ")])
    for line in ["+7.25", "+2.5)", "(a"]:
        yield expect(f"the history's line {line}", line, screen)


def cases(release: Release, today: Path, folder: Path) -> Iterator[Finding]:
    old = release.program()
    writers = {
        "--save": "--random 9 --seed 1 --save cases -- sh -c 'ourscheme | sed s/nil/no/'",
        "--write-cases": "--project 4 --random 9 --seed 1 --write-cases cases",
    }
    for flag, arguments in writers.items():
        if has_flag(release, flag):
            shell(f"rm -rf cases; ourscheme judge {arguments}", old, folder)
            count = len(list(folder.glob("cases/*.in")))
            answer = "ourscheme" if flag == "--save" else "ourscheme eval"
            verdicts = shell(f"ourscheme judge cases -- {answer}", today, folder)
            yield expect(f"the cases of {flag}", f"\n{count} passed, 0 failed", verdicts)
    shell("printf '1\\n(a . 1.5)\\n' >a.in; ourscheme <a.in >a.out", old, folder)
    verdicts = shell("ourscheme judge a.in -- ourscheme", today, folder)
    yield expect("an input and its output", "1 passed, 0 failed", verdicts)


def table(release: Release, today: Path, folder: Path) -> Iterator[Finding]:
    if not has_flag(release, "--csv"):
        return
    programs = {
        "good": "ourscheme",
        "=wrong": "echo",
        "crash": "kill -SEGV $$",
        "late": "ourscheme",
    }
    for name, script in programs.items():
        (folder / name).write_text(script)
    (folder / "a.in").write_text("1\na\n")
    for language in ["en", "zh-TW"]:
        grade = f"ourscheme judge a.in --lang {language} --csv {language}.csv --each"
        shell(f"{grade} good =wrong crash -- sh {{}}", release.program(), folder)
        saved = (folder / f"{language}.csv").read_text()
        shell(f"{grade} good =wrong crash late -- sh {{}}", today, folder)
        merged = (folder / f"{language}.csv").read_text()
        yield expect(f"the table in {language}", saved + "late,", merged)


def settings(release: Release, today: Path, folder: Path) -> Iterator[Finding]:
    """No release writes these, so they are the ones that its manual shows."""
    (folder / "a.scm").write_text("(a)\n")
    for page in release.pages():
        for label, text in blocks(page):
            is_ours = label.startswith("toml") and "[language" not in text
            if is_ours and "[dependencies]" not in text:
                (folder / ".ourscheme.toml").write_text(text)
                printed = shell("ourscheme fmt --check a.scm; echo status $?", today, folder)
                yield expect(f"the settings in {page.name}", "status 0", printed)
