"""Programs that transform whole arrays, reflect integers, or pass on a direction."""

from typing import Callable

from ..model import Plan
from .directions import directions
from .draft import Draft
from .grids import grids
from .offsets import offsets
from .polygons import polygons
from .values import boards, vectors

KINDS: dict[Callable[[Plan], Draft], int] = {
    polygons: 9, grids: 6, offsets: 3, directions: 2, boards: 3}


def draft(plan: Plan) -> Draft:
    if plan.uses_headers and plan.chance(0.5):
        return vectors(plan)
    kind, = plan.random.choices(list(KINDS), list(KINDS.values()))
    return kind(plan)


__all__ = ["Draft", "draft"]
