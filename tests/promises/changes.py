"""The promises that have changed on purpose."""

from .release import ROOT

# Each, with the words of CHANGELOG.md that tell a user of the change.
INTENDED: dict[str, str] = {
    "ourscheme check faulty.scm": "A diagnostic shows its repair",
    "ourscheme check --message-format json faulty.scm": "JSON has no field `fix`",
    "ourscheme judge strings.in -- sh mine.sh": "Notes on standard error say what",
    "ourscheme judge --shrink strings.in -- sh mine.sh | grep -A3 shrunk": "also cuts inside",
    "constructible_struct_adds_private_field: field Edit.checked": "so it has a private field",
}


def missing_from_changelog() -> list[str]:
    changelog = (ROOT / "CHANGELOG.md").read_text()
    return [f"CHANGELOG.md does not say: {it}" for it in INTENDED.values() if it not in changelog]
