"""Runs the binary, and adds up what the measurements find."""

import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

BINARY = os.environ.get("BINARY", str(Path(__file__).parents[2] / "target/release/ourscheme"))

ENDINGS = {
    "guile": ".scm .sls .sld .sps .ss",
    "racket": ".rkt .rktl .rktd",
    "common-lisp": ".lisp .asd .cl",
    "emacs-lisp": ".el",
    "clojure": ".clj .cljs .cljc .edn .bb",
    "fennel": ".fnl .fnlm",
    "tree-sitter": ".scm",
    "wat": ".wat .wast",
    "smt-lib": ".smt2",
    "dune": "/dune /dune-project /dune-package",
    "data": ".sexp",
    "kicad": ".kicad_mod .kicad_sym .kicad_sch .kicad_pcb .kicad_wks .kicad_dru",
}

Ran = subprocess.CompletedProcess[bytes]


class Token(NamedTuple):
    """Its line and its column count from 1."""

    line: int
    column: int
    kind: bytes
    text: bytes


def run_bare(arguments: list[str], text: bytes) -> Ran:
    return subprocess.run([BINARY, *arguments], input=text, capture_output=True, check=False)


@dataclass(frozen=True)
class Tool:
    """The binary, told a dialect."""

    dialect: str

    @property
    def endings(self) -> tuple[str, ...]:
        return tuple(ENDINGS[self.dialect].split())

    def run(self, command: str, text: bytes, *more: str) -> Ran:
        return run_bare([*command.split(), *more, "--dialect", self.dialect], text)

    def reads(self, text: bytes) -> bool:
        return self.run("check", text).returncode == 0

    def tokens(self, text: bytes) -> list[Token]:
        tokens = []
        for row in self.run("tokens", text).stdout.split(b"\n")[:-1]:
            place, kind, spelling = row.split(b"\t", 2)
            line, column = place.split(b":")
            tokens.append(Token(int(line), int(column), kind, spelling))
        return tokens


@dataclass
class Share:
    hits: int = 0
    tries: int = 0

    @property
    def percent(self) -> float:
        return 100 * self.hits / max(self.tries, 1)

    def __str__(self) -> str:
        return f"{self.hits}/{self.tries} ({self.percent:.2f}%)"


@dataclass
class Tally:
    """How often each outcome came about, by its name."""

    shares: dict[str, Share] = field(default_factory=dict)

    def add(self, name: str, hits: int, tries: int = 1) -> None:
        share = self.shares.setdefault(name, Share())
        share.hits += hits
        share.tries += tries


def miss(*what: object, sep: str = " ") -> None:
    if os.environ.get("VERBOSE"):
        print(*what, sep=sep)


def ink(text: bytes) -> bytes:
    """A text without its white space."""
    return b"".join(text.split())
