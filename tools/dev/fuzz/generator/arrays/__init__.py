"""Programs that transform whole arrays, reflect integers, or pass on a direction."""

from typing import Callable

from ..model import Plan
from .directions import directions
from .draft import Draft
from .grids import grids
from .offsets import offsets
from .polygons import polygons

KINDS: dict[Callable[[Plan], Draft], int] = {polygons: 9, grids: 6, offsets: 3, directions: 2}


def draft(plan: Plan) -> Draft:
    kind, = plan.random.choices(list(KINDS), list(KINDS.values()))
    return kind(plan)


__all__ = ["Draft", "draft"]
