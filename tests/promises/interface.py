"""Checks what a release documents for programs: its command line, and its library."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .release import CARGO_ENVIRONMENT, ROOT, WORK, Finding, Release, shell

MANIFEST = f"""
[package]
name = "user"
edition = "2024"

[features]
default = ["serde"]
serde = []

[dependencies]
nom = "8"
nom_locate = "5"
ourscheme = {{ path = "{ROOT}", features = ["serde"] }}
serde = {{ version = "1", features = ["derive"] }}

[workspace]
"""


def check(release: Release, today: Path) -> Iterator[Finding]:
    yield from flags(release.program(), today)
    yield from rust_examples(release)
    yield from library(release)


def flags(old: Path, today: Path) -> Iterator[Finding]:
    commands = shell("ourscheme -h", old, ROOT).partition("Commands:")[2].partition("\n\n")[0]
    for command in ["", *re.findall(r"^  (?!help)(\w+)", commands, re.MULTILINE)]:
        asking = f"ourscheme {command} --help"
        offered = listed_in(shell(asking, today, ROOT))
        for word in sorted(listed_in(shell(asking, old, ROOT))):
            yield Finding(f"ourscheme {command} {word}", None if word in offered else "it is gone")


def listed_in(help_text: str) -> set[str]:
    """Each flag, and each of its named values after it."""
    words: set[str] = set()
    flag = ""
    for line in help_text.splitlines():
        if found := re.match(r" {2,6}(?:(-\w), )?(--?[\w-]+)", line):
            flag = found[2]
            words.update(filter(None, found.groups()))
        elif found := re.match(r" +- ([\w-]+)", line):
            words.add(f"{flag} {found[1]}")
    return words


def rust_examples(release: Release) -> Iterator[Finding]:
    """Tests the manual's Rust and the `examples` folder, in a crate that depends on today's."""
    crate = WORK / "user"
    shutil.rmtree(crate, ignore_errors=True)
    (crate / "src").mkdir(parents=True)
    (crate / "Cargo.toml").write_text(MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", crate)
    pages = [page for page in release.pages() if "\n```rust" in page.read_text()]
    includes = "".join(f'#![doc = include_str!("{page}")]\n' for page in pages)
    (crate / "src/lib.rs").write_text(includes)
    parts = {"the manual's Rust": ["--doc"]}
    for example in sorted(release.tree.glob("examples/*.rs")):
        (crate / "examples").mkdir(exist_ok=True)
        shutil.copy(example, crate / "examples")
        parts[f"examples/{example.name}"] = ["--example", example.stem]
    for promise, arguments in parts.items():
        status, printed = cargo(["test", "--quiet", *arguments], crate)
        yield Finding(promise, printed if status else None)


def library(release: Release) -> Iterator[Finding]:
    if shutil.which("cargo-semver-checks") is None:
        subprocess.run(["cargo", "install", "--locked", "cargo-semver-checks"], check=True)
    compare = ["semver-checks", "--all-features", "--release-type", "minor"]
    status, printed = cargo([*compare, "--baseline-root", str(release.tree)], ROOT)
    failures = re.findall(r"--- failure (\w+):.*?Failed in:\n(.*?)(?:\n\n|\Z)", printed, re.DOTALL)
    for lint, places in failures:
        for place in re.findall(
            r"^  (.*?),? (?:previously )?in \S+:\d+$", places, re.MULTILINE
        ) or [places]:
            yield Finding(f"{lint}: {place}", places)
    if not failures:
        yield Finding("the library's interface", printed if status else None)


def cargo(arguments: list[str], folder: Path) -> tuple[int, str]:
    ran = subprocess.run(
        ["cargo", *arguments],
        cwd=folder,
        env=CARGO_ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    return ran.returncode, ran.stdout
