"""Inputs that grow in one way each. `shapes.py SHAPE N` prints one."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass

Writer = Callable[[int], str]

HEAD = "static void flip(double &v) { v = -v; }\nvoid show(double);\n"
SCALARS = "double x, double y, int code"
POINTER = "double *cells, double x, double y"


@dataclass(frozen=True)
class Shape:
    write: Writer
    # The n of the smaller input, or for a refusal of the only one.
    size: int
    commands: tuple[str, ...]

    @property
    def description(self) -> str:
        return self.write.__doc__ or ""

    def source(self, size: int) -> str:
        return HEAD + self.write(size)


GROWING: dict[str, Shape] = {}
REFUSED: dict[str, Shape] = {}


def shape(size: int, *, batch: bool = True,
          among: dict[str, Shape] = GROWING) -> Callable[[Writer], Writer]:
    """Registers a shape. `batch` says whether a kernel can be made of it."""
    def register(write: Writer) -> Writer:
        commands = ("flatten", "batch") if batch else ("flatten",)
        among[write.__name__.replace("_", "-")] = Shape(write, size, commands)
        return write
    return register


def lines(parts: Iterable[str]) -> str:
    return "".join(part + "\n" for part in parts)


def repeat(count: int, pattern: str) -> str:
    """Lines in which # stands for a number of each one's own."""
    return lines(pattern.replace("#", str(i + 1)) for i in range(count))


def entry(body: str, parameters: str = SCALARS, name: str = "entry") -> str:
    return f'[[clang::annotate("symflat")]] double {name}({parameters}) {{\n{body}}}\n'


def mirrored(body: str, parameters: str = SCALARS) -> str:
    return entry(f"flip(x);\n{body}flip(x);\nreturn x - y;\n", parameters)


@shape(1000)
def statements(n: int) -> str:
    """n assignments"""
    return mirrored(repeat(n, "y = y * 0.# - x;"))


@shape(1000)
def locals_used_once(n: int) -> str:
    """n locals, each made from the last"""
    steps = lines(f"double v{i + 1} = v{i} * y - {i}.5;" for i in range(n))
    return mirrored(f"double v0 = x;\n{steps}y = v{n};\n")


@shape(1000)
def locals_used_later(n: int) -> str:
    """n locals that stay live"""
    steps = lines(f"double v{i + 1} = v{i // 3} - v{i} * y;" for i in range(n))
    return mirrored(f"double v0 = x;\n{steps}y = v{n};\n")


@shape(300)
def terms(n: int) -> str:
    """a sum of n terms"""
    return mirrored("y = y\n" + repeat(n, "- #.5 * x") + ";\n")


@shape(300)
def conjuncts(n: int) -> str:
    """n operands of `&&`"""
    return mirrored("if (x < y\n" + repeat(n, "&& x + y != #") + ") y = x;\n")


@shape(1000)
def cases(n: int) -> str:
    """n cases that break"""
    return mirrored("switch (code) {\n" + repeat(n, "case #: y -= # * x; break;") + "}\n")


@shape(1000)
def returning_cases(n: int) -> str:
    """n cases that return"""
    return mirrored("switch (code) {\n" + repeat(n, "case #: return y - # * x;") + "}\n")


@shape(300)
def falling_cases(n: int) -> str:
    """n cases that fall through"""
    return mirrored("switch (code) {\n" + repeat(n, "case #: y -= # * x;") + "}\n")


@shape(1000)
def stacked_labels(n: int) -> str:
    """n labels on one statement"""
    return mirrored("switch (code) {\n" + repeat(n, "case #0:") + "y -= x;\n}\n")


@shape(500)
def else_ifs(n: int) -> str:
    """n arms of `else if`"""
    return mirrored("if (x > 0) y = 1;\n" + repeat(n, "else if (x > -#) y -= # * x;"))


@shape(1000)
def ifs(n: int) -> str:
    """n separate `if`s"""
    return mirrored(repeat(n, "if (x > #) y -= # * x;"))


@shape(1000)
def guards(n: int) -> str:
    """n early returns"""
    return mirrored(repeat(n, "if (x == #) return y + #;"))


@shape(500)
def helper_guards(n: int) -> str:
    """n early returns in a helper"""
    tests = repeat(n, "if (u == #) return v + #;")
    return (f"static double choose(double u, double v) {{\n{tests}return u;\n}}\n"
            + mirrored("y *= choose(x, y);\n"))


@shape(1000, batch=False)
def loops(n: int) -> str:
    """n loops"""
    return mirrored(repeat(n, "for (int i = code; i > 0; --i) y -= # * x;"))


@shape(500)
def calls(n: int) -> str:
    """n calls of one helper"""
    return ("static double mix(double u, double v) { double s = u + v; return s * s + u; }\n"
            + mirrored(repeat(n, "flip(y); y = mix(y, x); flip(y);")))


@shape(500)
def helpers(n: int) -> str:
    """n helpers, each called once"""
    return (repeat(n, "static void step#(double u, double &v) { flip(v); v += # * u; flip(v); }")
            + mirrored(repeat(n, "step#(x, y);")))


@shape(1000, batch=False)
def outside_calls(n: int) -> str:
    """n outside calls"""
    return mirrored(repeat(n, "flip(y); show(y * # + x); flip(y);"))


@shape(300)
def entries(n: int) -> str:
    """n entries"""
    return "".join(entry(f"flip(y); x += y * {i}; flip(y);\nreturn x / y;\n", name=f"entry{i}")
                   for i in range(n))


@shape(500, batch=False)
def elements(n: int) -> str:
    """n elements, mirrored one at a time"""
    return mirrored(repeat(n, "flip(cells[#]); y *= x + cells[#]; flip(cells[#]);"), POINTER)


@shape(500, batch=False)
def pending_elements(n: int) -> str:
    """n elements, all mirrored at once"""
    flips = repeat(n, "flip(cells[#]);")
    return mirrored(flips + repeat(n, "y *= x + cells[#];") + flips, POINTER)


@shape(500, batch=False)
def statics(n: int) -> str:
    """n static variables"""
    return (repeat(n, "static double kept#;")
            + mirrored(repeat(n, "kept# = y + #; flip(kept#); y *= x + kept#;")))


@shape(300)
def flags(n: int) -> str:
    """n flags, each undone before the next"""
    step = "bool low# = y < #; if (low#) flip(x); y -= x; if (low#) flip(x);"
    return mirrored(repeat(n, step))


@shape(300)
def open_flags(n: int) -> str:
    """n flags, all undone at the end"""
    return mirrored(repeat(n, "bool low# = y < #; if (low#) flip(x); y -= x;")
                    + repeat(n, "if (low#) flip(x);"))


@shape(10000, batch=False)
def table(n: int) -> str:
    """a constant table of n numbers"""
    return ("static const double weights[] = {\n" + repeat(n, "#.5,") + "};\n"
            + mirrored("y += x * weights[code];\n"))


@shape(100)
def nested_arguments(n: int) -> str:
    """n statements of ten nested calls that use their argument twice"""
    nest = "square(" * 10 + "x + y" + ")" * 10
    return ("static double square(double v) { return v * v; }\n"
            + mirrored(repeat(n, f"y = {nest} - #;")))


@shape(30, among=REFUSED)
def nested_falling_cases(n: int) -> str:
    """n switches that fall through into the next"""
    level = "switch (code & 3) { case 1: y -= x; case 2: y *= x; case 3: code >>= 2;"
    return mirrored(repeat(n, level) + "}" * n + "\n")


@shape(40, among=REFUSED)
def doubling_calls(n: int) -> str:
    """n helpers that each call the last twice"""
    levels = lines(f"static void level{i + 1}(double &u, double &v) "
                   f"{{ level{i}(v, u); level{i}(u, v); }}" for i in range(n))
    return ("static void level0(double &u, double &v) { flip(v); u += v; flip(v); }\n"
            + levels + mirrored(f"level{n}(x, y);\n"))


@shape(5000, among=REFUSED)
def deep_blocks(n: int) -> str:
    """n nested `if`s"""
    return mirrored(repeat(n, "if (x > #) {") + "y -= x;\n" + "}" * n + "\n")


@shape(5000, among=REFUSED)
def deep_calls(n: int) -> str:
    """n helpers that each call the last under an `if`"""
    levels = lines(f"static void level{i + 1}(double &v) {{ if (v < {i}) level{i}(v); }}"
                   for i in range(n))
    return "static void level0(double &v) { flip(v); }\n" + levels + mirrored(f"level{n}(y);\n")


if __name__ == "__main__":
    print({**GROWING, **REFUSED}[sys.argv[1]].source(int(sys.argv[2])), end="")
