"""The checks of tests/releases."""
