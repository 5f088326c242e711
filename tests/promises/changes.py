"""The promises that have changed on purpose."""

from .release import ROOT

# Each, with the words of CHANGELOG.md that tell a user of the change.
INTENDED: dict[str, str] = {}


def missing_from_changelog() -> list[str]:
    changelog = (ROOT / "CHANGELOG.md").read_text()
    return [f"CHANGELOG.md does not say: {it}" for it in INTENDED.values() if it not in changelog]
