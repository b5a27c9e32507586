"""Divides the plane into cells in which no clipper's path depends on P2."""

import math
from dataclasses import dataclass, field
from statistics import fmean

from counts import CLIPPERS, Counts, Point, count_averaged, edges_cut

Polygon = list[Point]

# The part of the plane that is drawn reaches this far from the origin.
REACH = 4.0
CORNERS = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
STARTS = {"window": (-0.3, 0.2), "edge": (-2.5, 0.3), "corner": (-3.2, 1.6)}


def sides(polygon: Polygon) -> list[tuple[Point, Point]]:
    return list(zip(polygon, polygon[1:] + polygon[:1]))


def area(polygon: Polygon) -> float:
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in sides(polygon)) / 2


def left_part(polygon: Polygon, a: Point, b: Point) -> Polygon:
    """The part of a convex polygon to the left of the line from a to b."""
    def height(p: Point) -> float:
        return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])

    part = []
    for p, q in sides(polygon):
        if height(p) >= 0:
            part.append(p)
        if height(p) * height(q) < 0:
            t = height(p) / (height(p) - height(q))
            part.append((p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])))
    return [p for p, q in sides(part) if math.dist(p, q) > 1e-9]


@dataclass
class Cell:
    """A convex set of positions of P2, for one position of P1."""

    start: Point
    polygon: Polygon
    counts: dict[str, Counts] = field(default_factory=dict)

    @property
    def centre(self) -> Point:
        return (fmean(x for x, _ in self.polygon),
                fmean(y for _, y in self.polygon))

    @property
    def zone(self) -> tuple[int, int]:
        """P2's column and row around the window, each -1, 0 or 1."""
        x, y = self.centre
        return (x > 1) - (x < -1), (y > 1) - (y < -1)

    @property
    def cut(self) -> str | None:
        return edges_cut((self.start, self.centre))


def survey(symflat: str, start: Point) -> list[Cell]:
    """The cells for one P1, with the counts of every clipper in each."""
    # Besides the boundaries and the lines to the corners, Liang-Barsky looks
    # at the signs of dx and dy.
    x, y = start
    lines = sides(CORNERS) + [(start, point) for point in
                              [*CORNERS, (x + 1, y), (x, y + 1)]]
    polygons = [[(REACH * x, REACH * y) for x, y in CORNERS]]
    for a, b in lines:
        polygons = [part for polygon in polygons for part in
                    (left_part(polygon, a, b), left_part(polygon, b, a))
                    if area(part) > 1e-6]
    cells = [Cell(start, polygon) for polygon in polygons]
    segments = [(start, cell.centre) for cell in cells]
    for clipper in CLIPPERS:
        averages = count_averaged(symflat, clipper, segments)
        for cell, counts in zip(cells, averages):
            cell.counts[clipper] = counts
    return cells
