"""Rotations, transpositions and mirrors of a grid, and reversals of a sequence."""

from dataclasses import dataclass
from functools import cache

from ..model import Lines, Plan, braced
from .draft import Draft, around, helper, small

# Each map, and the maps that undo it.
UNDOS = {"transpose": ["transpose"], "rows": ["rows"], "columns": ["columns"],
         "turn": ["turn"] * 3, "copy": ["copy"] * 3}


@dataclass(frozen=True)
class Grid:
    item: str
    # The length of a row in memory; 0 if the grid is flat, and as wide as it is long.
    width: int
    # A constant, or "n".
    size: str

    @property
    def parameters(self) -> str:
        whole = f"{self.item} g[][{self.width}]" if self.width else f"{self.item} *g"
        return whole + ", int n" * (self.size == "n")

    @property
    def arguments(self) -> str:
        return "g" + ", n" * (self.size == "n")

    def at(self, row: str, column: str) -> str:
        return f"g[{row}][{column}]" if self.width else f"g[({row}) * {self.size} + ({column})]"

    def row(self, row: str) -> str:
        return f"g[{row}]" if self.width else f"g + {row} * {self.size}"


def cycle(item: str, cells: list[str]) -> Lines:
    return [f"{item} kept = {cells[0]};",
            *(f"{a} = {b};" for a, b in zip(cells, [*cells[1:], "kept"]))]


def nest(outer: str, start: str, inner: str, body: Lines) -> Lines:
    return braced(f"for (int i = 0; i < {outer}; i++)",
                  braced(f"for (int j = {start}; j < {inner}; j++)", body))


def grid_map(plan: Plan, grid: Grid, kind: str) -> Lines:
    n, at = grid.size, grid.at
    i, j = f"{n} - 1 - i", f"{n} - j - 1"
    # Some are no maps of the whole grid, or no maps at all.
    end = plan.pick((n, f"{n} - 1", f"{n} / 2")) if plan.chance(0.08) else n
    if kind == "transpose":
        start, inner = plan.pick((("0", "i"), ("i + 1", n), ("i", n)))
        return nest(end, start, inner, cycle(grid.item, [at("i", "j"), at("j", "i")]))
    if kind == "rows":
        return nest(end, "0", f"{n} / 2", cycle(grid.item, [at("i", "j"), at("i", j)]))
    if kind == "columns":
        return nest(f"{n} / 2", "0", end, cycle(grid.item, [at("i", "j"), at(i, "j")]))
    if kind == "turn":
        start, inner = plan.pick((("i", f"{end} - 1 - i"), ("0", f"({end} + 1) / 2")))
        return nest(f"{n} / 2", start, inner,
                    cycle(grid.item, [at("i", "j"), at("j", i), at(i, j), at(j, "i")]))
    return [f"{grid.item} copy[{grid.width or 8}][{grid.width or 8}];",
            *nest(n, "0", n, [f"copy[i][j] = {at('j', i)};"]),
            *nest(end, "0", n, [f"{at('i', 'j')} = copy[i][j];"])]


def row_work(plan: Plan, item: str) -> str:
    body = plan.pick((
        ["int used = 0;", *braced("for (int k = 0; k < n; k++)", [
            f"if (row[k] > 0) {{ {item} v = row[k]; row[k] = 0; row[used++] = v; }}"]),
         "return used;"],
        ["for (int k = 1; k < n; k++) row[k] = row[k] / 2 + row[k - 1] / 2;", "return 0;"],
        ["for (int k = 0; k + 1 < n; k++) if (row[k] == row[k + 1]) return k;", "return -1;"],
        [f"for ({item} *q = row; q < row + n; q++) *q = *q / 2 + 1;", "return 1;"],
        ["if (n > 0) row[0] = row[n - 1] / 2;", "return 2;"]))
    return helper(plan, "line", f"{item} *row, int n", body, "int")


def grid_work(plan: Plan, grid: Grid) -> Lines:
    n, at = grid.size, grid.at
    form = plan.pick(("rows", "rows", "nest", "nest", "cell"))
    if form == "rows":
        line = row_work(plan, grid.item)
        return [f"for (int r = 0; r < {n}; r++) sum += {line}({grid.row('r')}, {n});"]
    if form == "cell":
        return [plan.pick((f"{at('0', '1')} = {at('1', '2')} / 2;", "fuzz_plot(sum, 0);",
                           f"if ({n} > 2) sum += {at('2', '0')} > 0;", "other[0] = 1;",
                           f"if ({at('0', '0')} > 0) return sum;"))]
    return nest(n, "1", n, [plan.pick((
        f"{at('i', 'j')} = {at('i', 'j')} / 2 + {at('i', 'j - 1')} / 2;",
        f"{at('i', 'j')} = {at('j', 'i')} / 2 + {at('i', 'j - 1')} / 2;",
        f"if (i > 0) {at('i', 'j - 1')} = {at('i - 1', 'j')} / 2;",
        f"if ({at('i', 'j')} > {at('i', 'j - 1')}) sum = sum / 2 + i - j;",
        f"if ({at('i', 'j')} > 0) other[j] = {at('i', 'j')};"))])


def reversal(plan: Plan, item: str) -> str:
    forms = [braced("for (int i = 0; i < n / 2; i++)", cycle(item, ["p[i]", "p[n - 1 - i]"])),
             braced("for (int i = 0, j = n - 1; i < j; i++, j--)", cycle(item, ["p[i]", "p[j]"])),
             braced(f"for ({item} *a = p, *b = p + n - 1; a < b; a++, b--)",
                    cycle(item, ["*a", "*b"]))]
    if plan.uses_headers and not plan.is_c:
        forms.append(["if (n < 0) n = 0;"] * plan.chance(0.3) + ["std::reverse(p, p + n);"])
    return helper(plan, "reverse", f"{item} *p, int n", plan.pick(forms))


def grids(plan: Plan) -> Draft:
    item = plan.pick((str(plan.number), str(plan.number), "short"))
    size = plan.pick(("3", "4", "4", "5", "n", "n", "n", "40"))
    width = plan.pick((0, 8, 8)) if size == "n" else plan.pick((0, int(size), int(size)))
    grid = Grid(item, 40 if size == "40" else width, size)

    @cache
    def map_of(kind: str) -> str:
        return helper(plan, kind, grid.parameters, grid_map(plan, grid, kind))

    def calls(kinds: list[str]) -> Lines:
        return [f"{map_of(kind)}({grid.arguments});" for kind in kinds]

    def condition() -> str:
        return plan.pick(("turns", "turns > 1", "!turns"))

    body: Lines = []
    for _ in range(plan.pick((1, 1, 2))):
        form = plan.pick(("maps", "maps", "maps", "counted", "sequence", "each row"))
        if form == "maps":
            kinds = [plan.pick(list(UNDOS)) for _ in range(plan.pick((1, 1, 2)))]
            undos = [undo for kind in reversed(kinds) for undo in UNDOS[kind]]
            if plan.chance(0.08):
                plan.random.shuffle(undos)
            body += around(plan, calls(kinds), grid_work(plan, grid), calls(undos), condition)
        elif form == "counted":
            count = plan.pick(("(turns & 3)", "turns", "1"))
            body += [f"for (int t = 0; t < {count}; t++) {calls(['turn'])[0]}",
                     *grid_work(plan, grid),
                     f"for (int t = {count}; t < 4; t++) {calls(['turn'])[0]}"]
        else:
            row = "other" if form == "sequence" else grid.row("r")
            length = "6" if size == "40" and form == "sequence" else size
            do = [f"{reversal(plan, item)}({row}, {length});"]
            undo = do if plan.chance(0.6) else [f"{reversal(plan, item)}({row}, {length});"]
            lines = around(plan, do, [f"sum += {row_work(plan, item)}({row}, {length});"], undo,
                           condition)
            each = f"for (int r = 0; r < {size}; r++)"
            body += lines if form == "sequence" else braced(each, lines)

    side = max(8, grid.width)
    cell = "g[i / %d][i %% %d]" % (grid.width, grid.width) if grid.width else "g[i]"
    cells = (grid.width or side) ** 2
    bounds = f"[{grid.width}]" * 2 if grid.width else f"[{cells}]"
    runner = [f"{item} g{bounds}, other[40] = {{0}};",
              f"int n = {small(0, 7)}, turns = {small(0, 3)};", "(void)n;",
              f"for (int i = 0; i < {cells}; i++)",
              f"  {cell} = ({item})(fuzz_input_short() / 2 + i % 5);",
              f"for (int i = 0; i < 8; i++) other[i] = fuzz_input_{item}();",
              f"fuzz_share_{item}(&{grid.at('0', '1')});",
              f"fuzz_see({plan.exported('entry')}({grid.arguments}, turns, "
              f"overlaps ? &{grid.at('0', '0')} : other));",
              f"for (int i = 0; i < {cells}; i++) fuzz_see({cell});",
              "for (int i = 0; i < 40; i++) fuzz_see(other[i]);"]
    return Draft([grid.parameters, "int turns", f"{item} *other"], "int",
                 ["int sum = 0;", "(void)g; (void)turns; (void)other;", *body, "return sum;"],
                 runner, True)
