"""Draws the regions of P2 for one P1, beside the operation counts in each."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from string import ascii_uppercase

from counts import ARITHMETIC, Point
from pages import Picture
from regions import CORNERS, REACH, Cell, area, sides

MARGIN, TOP, UNIT = 12, 36, 46
MAP = round(2 * REACH * UNIT)
# The colour of a region says how many of the segment's ends are moved.
LEGEND = {None: ("#e4e4e4", "invisible"), 0: ("#d5ecd0", "visible as it is"),
          1: ("#cfe3f7", "one end moves"), 2: ("#fbe3c0", "both ends move")}
SIGNS = {"compare": "<", "add": "+", "subtract": "−", "multiply": "×", "divide": "÷"}
COLUMNS = [("CS", "Cohen-Sutherland"), ("LB", "Liang-Barsky"),
           ("NLN", "Nicholl-Lee-Nicholl")]
WIDTHS = {"compare": 70, **dict.fromkeys(ARITHMETIC, 31)}

Group = list[Cell]


def colour(cell: Cell) -> str:
    return LEGEND[None if cell.cut is None else len(cell.cut)][0]


def grouped(cells: Sequence[Cell]) -> list[Group]:
    """Joins the cells that differ at most in the comparisons of CS and LB."""
    groups = defaultdict(list)
    for cell in cells:
        key = (-1 if cell.cut is None else len(cell.cut),
               *(cell.counts[clipper][name] for clipper, _ in COLUMNS
                 for name in ARITHMETIC),
               cell.counts["NLN"]["compare"])
        groups[key].append(cell)
    return [groups[key] for key in sorted(groups)]


def place(point: Point) -> Point:
    return MARGIN + (REACH + point[0]) * UNIT, TOP + (REACH - point[1]) * UNIT


def path(points: Sequence[Point]) -> str:
    return " ".join("{:.1f},{:.1f}".format(*place(point)) for point in points)


def draw_map(picture: Picture, groups: dict[str, Group], start: Point) -> None:
    regions = defaultdict(list)
    for letter, group in groups.items():
        for cell in group:
            regions[letter, cell.zone, cell.cut].append(cell)
            picture.add("polygon", points=path(cell.polygon), fill=colour(cell),
                        stroke=colour(cell))
    for (letter, _, _), cells in regions.items():
        edges = [path(side) for cell in cells for side in sides(cell.polygon)]
        inner = {" ".join(reversed(edge.split())) for edge in edges}
        outline = "".join(f"M{edge}" for edge in edges if edge not in inner)
        picture.add("path", d=outline, stroke="#888", stroke_width=0.7)
        weights = [area(cell.polygon) for cell in cells]
        x, y = place((fmean([cell.centre[0] for cell in cells], weights),
                      fmean([cell.centre[1] for cell in cells], weights)))
        picture.text(x, y + 4, letter, "middle", font_weight="bold")
    picture.add("polygon", points=path(CORNERS), fill="none", stroke="#222",
                stroke_width=2)
    x, y = place(start)
    picture.add("circle", cx=x, cy=y, r=3.5, fill="#c22")
    picture.text(x - 2, y - 7, "P1", "end", fill="#c22")


def span(values: Sequence[float]) -> str:
    low, high = min(values), max(values)
    return f"{low:g}" if low == high else f"{low:g}–{high:g}"


def draw_table(picture: Picture, groups: dict[str, Group], left: int) -> None:
    rows = {letter: TOP + 62 + 24 * i for i, letter in enumerate(groups)}
    for letter, y in rows.items():
        picture.add("rect", x=left, y=y - 15, height=22, fill=colour(groups[letter][0]),
                    width=44 + len(COLUMNS) * sum(WIDTHS.values()))
        picture.text(left + 8, y, letter, font_weight="bold")
    x = left + 36
    for clipper, title in COLUMNS:
        for name, width in WIDTHS.items():
            x += width
            picture.text(x, TOP + 36, SIGNS[name], "end")
            for letter, y in rows.items():
                values = [cell.counts[clipper][name] for cell in groups[letter]]
                picture.text(x, y, span(values), "end")
        picture.text(x, TOP + 14, title, "end", font_weight="bold")
    for i, (fill, meaning) in enumerate(LEGEND.values()):
        x, y = left + 140 * i, TOP + MAP
        picture.add("rect", x=x, y=y - 12, width=18, height=12, fill=fill)
        picture.text(x + 24, y - 2, meaning)


def figure(title: str, cells: Sequence[Cell]) -> str:
    left = 2 * MARGIN + MAP
    width = left + 44 + len(COLUMNS) * sum(WIDTHS.values()) + MARGIN
    picture = Picture(title, width, TOP + MAP + MARGIN)
    picture.text(MARGIN, 22, title, font_weight="bold", font_size=14)
    groups = dict(zip(ascii_uppercase, grouped(cells)))
    draw_map(picture, groups, cells[0].start)
    draw_table(picture, groups, left)
    return picture.svg()
