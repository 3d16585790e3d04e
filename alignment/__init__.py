"""Align local thesauri to the Getty AAT.

The names listed here are the public API. Sub-packages are internal and may change.
"""

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.workspace import Workspace

__all__ = ["AlignmentError", "Creator", "Workspace"]
