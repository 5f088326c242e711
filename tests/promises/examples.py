"""Runs the `console` examples of a release's manual, as tests/suite/docs.rs runs today's."""

import difflib
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .release import Finding, Release, shell


def blocks(page: Path) -> Iterator[tuple[str, str]]:
    """The label and the text of each fenced block."""
    for block in page.read_text().split("\n```")[1::2]:
        label, _, text = block.partition("\n")
        yield label, text


def check(release: Release, today: Path) -> Iterator[Finding]:
    for page in release.pages():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for label, text in blocks(page):
                if "file=" in label:
                    (folder / label.partition("file=")[2]).write_text(text + "\n")
                elif label == "console":
                    for example in f"\n{text}".split("\n$ ")[1:]:
                        command, _, shown = example.partition("\n")
                        yield Finding(command, difference(shown, shell(command, today, folder)))


def difference(shown: str, printed: str) -> str | None:
    # Editors drop the blanks at the ends of lines.
    old = [line.rstrip() for line in shown.rstrip().split("\n")]
    new = [line.rstrip() for line in printed.rstrip().split("\n")]
    return "\n".join(difflib.unified_diff(old, new, "shown", "printed", lineterm="")) or None
