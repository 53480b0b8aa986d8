"""Folders that tests read."""

from pathlib import Path

TESTS = Path(__file__).parent
ROOT = TESTS.parent
RELEASED = TESTS / "released"  # files that releases wrote, which are never rewritten
