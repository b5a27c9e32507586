"""Vectors and boards that helpers take and return by value."""

from functools import cache
from typing import Callable

from ..model import Lines, Plan, braced
from .draft import Draft, around, helper, small
from .grids import nest
from .polygons import IMAGES, Image, Style, edges, map_body, map_loop, runner, work

# Where each cell of a square comes from, and the maps that undo that.
SOURCES = {"transposed": ("j", "i"), "mirrored": ("i", "{n} - 1 - j"),
           "flipped": ("{n} - 1 - i", "j"), "turned": ("{n} - 1 - j", "i")}
UNDOS = {name: [name] * (3 if name == "turned" else 1) for name in SOURCES}


def nested(calls: list[Callable[[str], str]], value: str) -> str:
    for call in calls:
        value = call(value)
    return value


def mapped_vector(plan: Plan, style: Style, image: Image) -> str:
    vector = f"std::vector<{style.point}>"
    form = plan.pick(("value", "value", "copy", "append", "sized", "inserter"))
    if form in ("value", "copy"):
        start = [f"{vector} p = in;"] * (form == "copy")
        return helper(plan, "mapped", f"const {vector} &in" if start else f"{vector} p",
                      [*start, *map_loop(plan, style, image), "return p;"], vector)
    point = plan.make_point([*(s[:-1] + "q." + s[-1] for s in image), "q.w"])
    if form == "append":
        body = [f"{vector} out;", f"for (const {style.point} &q : in) out.push_back({point});"]
    elif form == "sized":
        body = [f"{vector} out(in.size(){plan.pick(('',) * 9 + (' + 1',))});",
                *braced("for (unsigned long i = 0; i < in.size(); i++)",
                        [f"const {style.point} &q = in[i];", f"out[i] = {point};"])]
    else:
        head = f"std::transform(in.begin(), in.end(), std::back_inserter(out), []({style.point} q)"
        body = [f"{vector} out;", *braced(head, [*map_body(plan, image, "q"), "return q;"], ");")]
    return helper(plan, "mapped", f"const {vector} &in", [*body, "return out;"], vector)


def cut_vector(plan: Plan, style: Style) -> str:
    vector = f"std::vector<{style.point}>"
    steps = [f"if ((a.x < k) != (b.x < k)) "
             f"out.push_back({plan.make_point(['k', 'a.y + b.y', 'a.w'])});",
             "if (!(b.x < k)) out.push_back(b);"]
    body = [f"if (in.size() < 2) return {plan.pick(('{}', 'in'))};"] * plan.chance(0.5)
    body += [f"{vector} out;", *["out.reserve(in.size() + 1);"] * plan.chance(0.3)]
    if plan.chance(0.3):
        body += ["if (in.empty()) return out;", f"{style.point} a = in.back();",
                 *braced(f"for (const {style.point} &b : in)", [*steps, "a = b;"])]
    else:
        head, other = edges(plan, style, "in")
        body += [*style.start("in"),
                 *braced(head, [f"const {style.point} &a = {other}, &b = in[i];", *steps])]
    body += plan.pick(([],) * 6 + (["if (out.size() > 3) out.resize(3);"], ["out.resize(4);"]))
    return helper(plan, "cut", f"{plan.number} k, {plan.pick((vector, f'const {vector} &'))} in",
                  [*body, plan.pick(("return out;",) * 5 + ("return k > 2 ? in : out;",))], vector)


def vectors(plan: Plan) -> Draft:
    style = Style(plan.point, plan.pick(("int", "unsigned long", "unsigned long")), True)
    vector = f"std::vector<{plan.point}>"
    plan.preamble += [f"typedef struct {{ {plan.number} x, y, w; }} {plan.point};"]

    @cache
    def map_of(image: Image) -> Callable[[str], str]:
        return (mapped_vector(plan, style, image) + "({})").format

    def cutting() -> Callable[[str], str]:
        return f"{cut_vector(plan, style)}({plan.pick(('k', '-k'))}, {{}})".format

    body = [plan.pick((f"{vector} p = a;", f"{vector} p = {cutting()('a')};",
                       f"{vector} p; p.swap(a);", f"{vector} &p = a;"))]
    for _ in range(plan.pick((1, 1, 2))):
        image = plan.pick(list(IMAGES))
        do = map_of(image)
        undo = map_of(IMAGES[image] if plan.chance(0.93) else plan.pick(list(IMAGES)))
        form = plan.pick(("nested", "steps", "steps", "named", "pointer"))
        if form == "nested":
            body.append(f"{plan.pick('ppb')} = {nested([do, cutting(), undo], 'p')};")
        elif form == "named":
            own = plan.unique("part")
            body += [f"{plan.pick(('', 'const '))}{vector} {own} = {cutting()(do('p'))};",
                     f"if (!{own}.empty()) sum += {own}.back().x;", f"p = {undo(own)};"]
        elif form == "pointer":
            own = plan.unique("held")
            body += braced("if (!p.empty())", [
                f"{plan.point} *q = &p[0];", f"{vector} {own} = std::move(p);",
                f"for ({plan.point} &e : {own}) e.x = -e.x;", "sum += q->x;",
                f"for ({plan.point} &e : {own}) e.x = -e.x;", f"p = std::move({own});"])
        else:
            step = plan.pick((f"p = {cutting()('p')};", f"p = {cutting()('std::move(p)')};",
                              f"if (flip) p = {cutting()('p')};", "std::swap(p, b);",
                              f"sum += {work(plan, style, False)}(k, p);", "fuzz_plot(sum, 1);"))
            body += around(plan, [f"p = {do('p')};"], [step], [f"p = {undo('p')};"],
                           lambda: plan.pick(("flip", "!flip", "k < 0")))
    return Draft([f"{plan.number} k", "int flip", style.parameters("a"), style.parameters("b")],
                 str(plan.number),
                 [f"{plan.number} sum = 0;", "(void)k; (void)flip;", *body,
                  plan.pick(("b = p;", "b.swap(p);")), "return sum;"], runner(plan, style))


def boards(plan: Plan) -> Draft:
    n = plan.pick((3, 4, 4, 6))
    board = plan.exported("Board")
    has_score = plan.chance(0.4)
    plan.preamble += [f"typedef struct {{ int c[{n}][{n}]; {'int score;' * has_score} }} {board};"]

    @cache
    def map_of(kind: str) -> Callable[[str], str]:
        row, column = (part.format(n=n) for part in SOURCES[kind])
        end = f"{n - plan.chance(0.07)}"
        form = plan.pick(("value", "value", "bytes"))
        if form == "bytes":
            body = [f"int t[{n}][{n}];", *nest(f"{n}", "0", f"{n}",
                                               [f"t[i][j] = in.c[{row}][{column}];"]),
                    "__builtin_memcpy(in.c, t, sizeof t);", "return in;"]
        else:
            is_blank = not has_score and end == f"{n}" and plan.chance(0.6)
            start = plan.pick(("", " = {{{0}}}")) if is_blank else " = in"
            body = [f"{board} out{start};",
                    *nest(end, "0", f"{n}", [f"out.c[i][j] = in.c[{row}][{column}];"]),
                    "return out;"]
        by_value = plan.is_c or form == "bytes" or plan.chance(0.5)
        name = helper(plan, kind, f"{board} in" if by_value else f"const {board} &in", body, board)
        return (name + "({})").format

    def working() -> Callable[[str], str]:
        step: Lines = [plan.pick(("g.c[i][j] = g.c[i][j] / 2 + g.c[i][j - 1] / 2;",
                                  "if (g.c[i][j - 1] < 0) g.c[i][j - 1] = g.c[i][j];"))]
        step += ["g.score = g.score / 2 + (g.c[i][j] > 0);"] * has_score
        name = helper(plan, "worked", f"{board} g", [*nest(f"{n}", "1", f"{n}", step), "return g;"],
                      board)
        return (name + "({})").format

    own = plan.pick(("(*p)", "local"))
    body = [f"{board} local = *p;"] * (own == "local")
    for _ in range(plan.pick((1, 1, 2))):
        kinds = [plan.pick(list(SOURCES)) for _ in range(plan.pick((1, 1, 2)))]
        undos = [undo for kind in reversed(kinds) for undo in UNDOS[kind]]
        if plan.chance(0.08):
            plan.random.shuffle(undos)
        do, undo = ([map_of(kind) for kind in part] for part in (kinds, undos))
        if plan.chance(0.4):
            target = plan.pick((own, "*q"))
            body.append(f"{target} = {nested([*do, working(), *undo], own)};")
            continue
        step = plan.pick((f"{own} = {working()(own)};", f"{own} = {working()(own)};",
                          f"sum += {own}.c[0][1] > 0;", f"*q = {own};", f"{own} = *q;"))
        body += around(plan, [f"{own} = {call(own)};" for call in do], [step],
                       [f"{own} = {call(own)};" for call in undo],
                       lambda: plan.pick(("turns", "turns > 1", "!turns")))
    cells = f"for (int i = 0; i < {2 * n * n}; i++)"
    cell = f"g[i / {n * n}].c[i / {n} % {n}][i % {n}]"
    run = [f"{board} g[2];", f"int turns = {small(0, 3)};",
           f"{cells} {cell} = fuzz_input_short() + i;",
           *["g[0].score = g[1].score = 5;"] * has_score,
           f"fuzz_see({plan.exported('entry')}(g, overlaps ? g : g + 1, turns));",
           f"{cells} fuzz_see({cell});", *["fuzz_see(g[0].score + 9 * g[1].score);"] * has_score]
    return Draft([f"{board} *p", f"{board} *q", "int turns"], "int",
                 ["int sum = 0;", "(void)q; (void)turns;", *body,
                  *["*p = local;"] * (own == "local"), "return sum;"], run, True)
