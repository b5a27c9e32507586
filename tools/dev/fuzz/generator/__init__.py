"""A seeded generator of random C and C++ programs, rich in transformations.

A program has no unspecified order of evaluation, reads nothing uninitialised
and always ends. It may overflow or divide by zero: the harness skips such runs.
"""

from . import (calls, chains, configurations, copies, hazards, implicit, objects, placement,
               pointers, statements, symmetry)
from .program import PROFILES, Program, generate, translation_unit

# Importing these modules registers the statements that they make.
STATEMENT_MODULES = (calls, chains, configurations, copies, hazards, implicit, objects,
                     placement, pointers, statements, symmetry)

__all__ = ["PROFILES", "Program", "generate", "translation_unit"]
