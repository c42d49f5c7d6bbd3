"""Builds the manual as a site that works offline. `make docs` runs MkDocs, which calls `hooks.py`."""

from pathlib import Path

ROOT = Path(__file__).parent.parent
