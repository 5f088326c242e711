"""A release's files and its program, and today's program."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
WORK = TARGET / "releases"
# Every release is built here, so that they share their dependencies.
CARGO_ENVIRONMENT = {**os.environ, "CARGO_TARGET_DIR": str(WORK)}


class Finding(NamedTuple):
    promise: str
    # `None` if the promise is kept.
    problem: str | None


def build_today() -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--locked"], cwd=ROOT, check=True)
    return TARGET / "debug/ourscheme"


def shell(command: str, program: Path, folder: Path) -> str:
    """What a command prints on both streams, where `ourscheme` is the given program."""
    environment = {**os.environ, "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    environment.pop("CLICOLOR_FORCE", None)
    ran = subprocess.run(
        ["sh", "-c", f"exec 2>&1; {command}"],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        check=False,
    )
    return ran.stdout.decode(errors="replace")


class Release:
    def __init__(self, commit: str) -> None:
        self.commit = commit
        self.home = WORK / commit
        self.tree = self.home / "tree"
        if not self.tree.exists():
            archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
            self.tree.mkdir(parents=True)
            subprocess.run(["tar", "-xm"], input=archive, cwd=self.tree, check=True)

    def pages(self) -> list[Path]:
        return [self.tree / "README.md", *sorted(self.tree.glob("docs/*.md"))]

    def program(self) -> Path:
        program = self.home / "ourscheme"
        if not program.exists():
            build = ["cargo", "build", "--quiet", "--locked"]
            subprocess.run(build, cwd=self.tree, env=CARGO_ENVIRONMENT, check=True)
            shutil.copy(WORK / "debug/ourscheme", program)
        return program
