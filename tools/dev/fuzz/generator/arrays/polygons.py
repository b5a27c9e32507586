"""Maps of the elements of a range, around loops that read, write and append.

No range is longer than 6 at first, and at most three steps double it.
"""

from dataclasses import dataclass
from functools import cache

from ..model import Lines, Plan, braced
from .draft import Draft, around, helper, small

CAPACITY = 56
# The new x and y, and the map that undoes each.
IMAGES = {("y", "-x"): ("-y", "x"), ("-y", "x"): ("y", "-x"), ("-x", "y"): ("-x", "y"),
          ("x", "-y"): ("x", "-y"), ("y", "x"): ("y", "x"), ("-x", "-y"): ("-x", "-y")}
Image = tuple[str, str]


@dataclass(frozen=True)
class Style:
    """How a program passes a range: by a pointer and a count, or as a vector."""

    point: str
    count: str
    is_vector: bool

    def parameters(self, name: str = "p", const: str = "") -> str:
        if self.is_vector:
            return f"{const}std::vector<{self.point}> &{name}"
        return f"{const}{self.point} *{name}, {self.count} n"

    def start(self, name: str = "p") -> Lines:
        return [f"const {self.count} n = ({self.count}){name}.size();"] * self.is_vector

    def arguments(self, buffer: str, count: str = "n") -> str:
        return buffer if self.is_vector else f"{buffer}, {count}"


def map_body(plan: Plan, image: Image, element: str) -> Lines:
    def value(source: str, of: str) -> str:
        return source[:-1] + of + source[-1]

    changed = [(axis, source) for axis, source in zip("xy", image) if source != axis]
    if all(axis == source[-1] for axis, source in changed) and plan.chance(0.6):
        return [f"{element}.{axis} = -{element}.{axis};" for axis, _ in changed]
    if plan.chance(0.5):
        return [f"{plan.point} old = {element};",
                *(f"{element}.{axis} = {value(source, 'old.')};" for axis, source in changed)]
    values = [value(source, f"{element}.") for source in image]
    return [f"{element} = {plan.make_point([*values, element + '.w'])};"]


def map_loop(plan: Plan, style: Style, image: Image) -> Lines:
    of = style.count
    forms = ["up", "up", "down", "while", "pointer"] + ["partial"] * plan.chance(0.2)
    forms += ["range", "range"] * style.is_vector
    forms += ["for_each", "transform"] * (plan.uses_headers and not plan.is_c)
    form = plan.pick(forms)
    ends = "p.begin(), p.end()" if style.is_vector else "p, p + (n > 0 ? n : 0)"
    if form == "range":
        return braced(f"for ({style.point} &q : p)", map_body(plan, image, "q"))
    if form in ("for_each", "transform"):
        if not style.is_vector and of != "int":
            ends = "p, p + n"
        first = [] if style.is_vector else ["(void)n;"]
        if form == "for_each":
            return first + braced(f"std::for_each({ends}, []({style.point} &q)",
                                  map_body(plan, image, "q"), ");")
        return first + braced(f"std::transform({ends}, {ends.split(',')[0]}, []({style.point} q)",
                              [*map_body(plan, image, "q"), "return q;"], ");")
    if form == "pointer" and not style.is_vector:
        return braced(f"for ({style.point} *q = p; q < p + n; ++q)", map_body(plan, image, "(*q)"))
    head = {"down": f"for ({of} i = n; i-- > 0;)",
            "while": f"for ({of} i = 0; n > i; i += 1)",
            "partial": plan.pick((f"for ({of} i = 1; i < n; i++)",
                                  f"for ({of} i = 0; i + 1 < n; i++)",
                                  f"for ({of} i = 0; i < n; i += 2)",
                                  f"for ({of} i = 0; i < n / 2; i++)",
                                  f"for ({of} i = 0; i < n && i < 5; i++)"))}
    return style.start() + braced(head.get(form, f"for ({of} i = 0; i < n; i++)"),
                                  map_body(plan, image, "p[i]"))


def edges(plan: Plan, style: Style, name: str) -> tuple[str, str]:
    """The head of a loop over i, and a neighbour of element i."""
    of = style.count
    return plan.pick((
        (f"for ({of} i = 0; i < n; i++)", f"{name}[i == 0 ? n - 1 : i - 1]"),
        (f"for ({of} i = 0; i < n; i++)", f"{name}[(i + 1) % n]"),
        (f"for ({of} i = 0; i < n; i++)", f"{name}[(i + n - 1) % n]"),
        (f"for ({of} i = 0; i < n; i++)", f"{name}[n - 1 - i]"),
        (f"for ({of} i = 0, j = n - 1; i < n; j = i++)", f"{name}[j]"),
        (f"for ({of} i = 1; i < n; i++)", f"{name}[i - 1]"),
        (f"for ({of} i = 0; i + 1 < n; ++i)", f"{name}[i + 1]")))


def work(plan: Plan, style: Style, may_stray: bool) -> str:
    """A helper that changes elements in place, and returns a number."""
    head, other = edges(plan, style, "p")
    if may_stray and not style.is_vector and plan.chance(0.15):
        other = plan.pick(("p[i + 1]", "p[0]", "p[i + i]"))
    steps = [f"if (p[i].x < k) p[i].x = {other}.y;", f"sum += p[i].x - {other}.y;",
             f"if ({other}.x > p[i].y) p[i] = {other};", "p[i].y += k;",
             f"if (p[i].w < {other}.x) continue;", "p[i].w = p[i].x;",
             "if (p[i].x > k + 2) break;", "if (p[i].y == k) return sum;",
             f"{{ {style.point} *q = &{other}; q->x = q->x * 2 + p[i].y; }}"]
    body = [f"if ({other}.y < k) sum += 1;", *plan.random.sample(steps, plan.pick((1, 2, 3)))]
    return helper(plan, "work", f"{plan.number} k, {style.parameters()}",
                  [f"{plan.number} sum = 0;", *style.start(), *braced(head, body), "return sum;"],
                  str(plan.number))


def cut(plan: Plan, style: Style) -> str:
    """A helper that fills one range from another."""
    head, other = edges(plan, style, "in")
    crossing = plan.make_point(["k", "a.y + b.y", "a.w"])
    form = plan.pick(("index", "index", "parts", "pointer"))

    def append(value: str) -> str:
        if style.is_vector:
            return f"out.push_back({value});"
        if form == "parts":
            return f"{{ {style.point} v = {value}; out[m].y = v.y; out[m].x = v.x;" \
                   " out[m].w = v.w; m++; }"
        return f"*next++ = {value};" if form == "pointer" else f"out[m++] = {value};"

    bind = plan.pick(("", "&")) if not plan.is_c else ""
    loop = braced(head, [f"const {style.point} {bind}a = {other}, {bind}b = in[i];",
                         f"if ((a.x < k) != (b.x < k)) {append(crossing)}",
                         f"if (!(b.x < k)) {append('b')}"])
    source = f"{plan.number} k, {style.parameters('in', 'const ')}"
    if style.is_vector:
        return helper(plan, "cut", f"{source}, {style.parameters('out')}",
                      ["out.clear();", *style.start("in"), *loop])
    start, end = f"{style.count} m = 0;", "return m;"
    if form == "pointer":
        start, end = f"{style.point} *next = out;", f"return ({style.count})(next - out);"
    return helper(plan, "cut", f"{source}, {style.point} *out", [start, *loop, end], style.count)


def runner(plan: Plan, style: Style) -> Lines:
    of = plan.number
    point = plan.make_point([f"fuzz_input_{of}()", "0", "0"])
    fill = [f"a[i] = {point}; a[i].y = fuzz_input_{of}(); a[i].w = ({of})i; b[i] = a[i / 2];"]
    lines = [f"int n = {small(-1 if style.count == 'int' and not style.is_vector else 0, 6)};",
             f"{of} k = fuzz_input_{of}();", "int flip = fuzz_input_int() > 0;"]
    call = f"fuzz_see({plan.exported('entry')}(k, flip, {style.arguments('a')}, "
    if style.is_vector:
        return [*lines, f"std::vector<{style.point}> a(n), b(n);",
                *braced("for (int i = 0; i < n; i++)", fill), call + "b));",
                *(f"for (auto &q : {v}) {{ fuzz_see(q.x); fuzz_see(q.y); fuzz_see(q.w); }}"
                  for v in "ab")]
    return [*lines, f"{style.point} a[{CAPACITY + 2}] = {{{{0, 0, 0}}}}, b[{CAPACITY + 2}];",
            *braced("for (int i = 0; i < 12; i++)", fill),
            f"for (int i = 12; i < {CAPACITY + 2}; i++) b[i] = a[i] = a[i % 12];",
            f"fuzz_share_{of}(&a[1].x);", call + "overlaps ? a + flip : b));",
            *(f"for (int i = 0; i < {CAPACITY}; i++) {{ fuzz_see({v}[i].x); fuzz_see({v}[i].y);"
              f" fuzz_see({v}[i].w); }}" for v in "ab")]


def polygons(plan: Plan) -> Draft:
    is_vector = plan.uses_headers and not plan.is_c and plan.chance(0.6)
    style = Style(plan.point, plan.pick(("int", "int", "unsigned", "unsigned long")), is_vector)
    plan.preamble += [f"typedef struct {{ {plan.number} x, y, w; }} {plan.point};"]

    @cache
    def map_of(image: Image, _variant: int) -> str:
        return helper(plan, "map", style.parameters(), map_loop(plan, style, image))

    def mapped(image: Image, buffer: str) -> Lines:
        count = "n"
        if plan.chance(0.05):
            count = "n > 0 ? n - 1 : 0" if buffer in ("one", "two") else "n + 1"
            buffer += " + 1" * (not is_vector and count == "n + 1" and plan.chance(0.5))
        return [f"{map_of(image, plan.pick((0, 0, 1)))}({style.arguments(buffer, count)});"]

    def worked(buffer: str) -> Lines:
        lines = [f"sum += {work(plan, style, buffer in ('a', 'b'))}"
                 f"({plan.pick(('k', '-k'))}, {style.arguments(buffer)});"]
        if plan.chance(0.2):
            lines.append(plan.pick((
                "fuzz_plot(sum, 1);", "if (sum > 3) return sum;", "k += 1;",
                *(() if is_vector else ("if (n > 1) n--;", "sum += b[0].x;", "a[0].y = k;",
                                        f"if (n > 0) {{ {buffer}[n] = {buffer}[0]; n++; }}")))))
        return lines

    def undo_of(image: Image) -> Image:
        return IMAGES[image] if plan.chance(0.93) else plan.pick(list(IMAGES))

    body, buffer, locals_used = [], "a", set()
    # The maps that have been made on the way from one buffer to the next.
    pending: list[Image] = []
    cuts = plan.pick((0, 0, 1, 2, 3))
    for step in range(cuts + 1):
        image = plan.pick(list(IMAGES))
        if not cuts or plan.chance(0.3):
            body += around(plan, mapped(image, buffer), worked(buffer),
                           mapped(undo_of(image), buffer),
                           lambda: plan.pick(("flip", "!flip", "k < 0",
                                              "k > 1" if is_vector else "n > 2")))
        if step == cuts:
            break
        if buffer != "a" or plan.chance(0.15):
            body += mapped(image, buffer)
            pending.append(image)
        target = "b" if step == cuts - 1 else plan.pick(
            [name for name in ("one", "two", "one", "two", "b") if name != buffer])
        if target == buffer:
            break
        call = f"{cut(plan, style)}({plan.pick(('k', '-k'))}, {style.arguments(buffer)}, {target});"
        if is_vector or buffer + target == "ab" or plan.chance(0.8):
            body.append(call if is_vector else f"n = {call}")
        else:
            copies = [f"__builtin_memcpy({target}, {buffer}, n * sizeof({plan.point}));"]
            copies += [f"std::copy({buffer}, {buffer} + n, {target});",
                       f"std::copy_n({buffer}, n, {target});"] * plan.uses_headers
            body += ["if (n < 1) return sum;", plan.pick(copies)]
        buffer = target
        locals_used |= {target} - {"b"}
        if is_vector and plan.chance(0.2):
            body.append(plan.pick((f"a.swap({buffer});", f"a = {buffer};")))
            buffer = "a"
    for image in reversed(pending):
        body += mapped(undo_of(image), buffer)
    declarations = [f"std::vector<{plan.point}> {name};" if is_vector
                    else f"{plan.point} {name}[{CAPACITY}];" for name in sorted(locals_used)]
    return Draft(
        [f"{plan.number} k", "int flip", style.parameters("a"),
         style.parameters("b") if is_vector else f"{plan.point} *b"], str(plan.number),
        [f"{plan.number} sum = 0;", "(void)k; (void)flip; (void)b;", *declarations, *body,
         "return sum;" if is_vector else f"return sum + ({plan.number})n;"],
        runner(plan, style), not is_vector)
