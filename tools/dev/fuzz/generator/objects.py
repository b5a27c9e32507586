"""Statements with nested structs, classes with behaviour, and the library's types."""

from . import expressions as pure
from .model import Feature, Lines, Shape, Variable, braced
from .scope import Scope, block, statement
from .statements import loop_body


def introduce(scope: Scope, texts: list[str], shape: Shape = Shape.SCALAR) -> None:
    for text in texts:
        scope.variables[text] = Variable(text, scope.plan.number, shape)


def numbers(scope: Scope, count: int) -> str:
    return ", ".join(pure.exact(scope, scope.plan.number, 1) for _ in range(count))


def pair_of_places(scope: Scope) -> list[str]:
    places = scope.scalars(scope.plan.number, writable=True)
    return [scope.plan.pick(places).text for _ in range(2)] if places else []


@statement(2, Feature.AGGREGATES)
def segment(scope: Scope) -> Lines:
    """Points inside a struct or an array."""
    plan, name = scope.plan, scope.unused_name()
    ends = f"{{{pure.point_value(scope)}, {pure.point_value(scope)}}}"
    if plan.chance(0.4):
        introduce(scope, [f"{name}[0]", f"{name}[1]"], Shape.POINT)
        return [f"{plan.point} {name}[2] = {ends};"]
    kind, flip = plan.unique("Segment"), plan.unique("flip")
    plan.preamble += [f"typedef struct {{ {plan.point} from, to; }} {kind};", *braced(
        f"static {kind} {flip}({kind} s)", [f"{kind} r = {{s.to, s.from}};", "return r;"])]
    introduce(scope, [f"{name}.from", f"{name}.to"], Shape.POINT)
    change = f"{name} = ({pure.condition(scope)}) ? {flip}({name}) : {name};"
    return [f"{kind} {name} = {ends};", plan.pick((change, f"{name} = {flip}({name});"))]


@statement(2.5, Feature.AGGREGATES, nests=True, cxx_only=True)
def vector_class(scope: Scope) -> Lines:
    """A class with a constructor, operators and members that return references."""
    plan, places = scope.plan, pair_of_places(scope)
    if not places:
        return []
    of, kind, v, w = plan.number, plan.unique("Vector"), scope.unused_name(), scope.unused_name()
    plan.preamble += braced(f"struct {kind}", [
        f"{of} x, y = 1;",
        f"{kind}({of} a, {of} b = 2) : x(a) {{ y *= b; }}",
        f"{kind} operator-() const {{ return {kind}(-x, -y); }}",
        f"{kind} operator-(const {kind} &o) const {{ return {kind}(x - o.x, y - o.y); }}",
        f"{kind} &operator+=(const {kind} &o) {{ x += o.y; y += o.x; return *this; }}",
        f"{kind} &turn() {{ return *this = {kind}(y, -x); }}",
        f"{of} &operator[](int i) {{ return i ? y : x; }}",
        f"{of} operator[](int i) const {{ return i ? y : x; }}"], ";")
    lines = [f"{kind} {v}({numbers(scope, 2)}), {w}({numbers(scope, plan.pick((1, 2)))});"]
    introduce(scope, [f"{v}.x", f"{v}[1]", f"{w}[0]", f"{w}.y"])
    for _ in range(plan.pick((1, 2, 3))):
        a, b, test = plan.pick((v, w)), plan.pick((v, w)), pure.condition(scope, 0)
        lines += plan.pick(([f"{a} = -{b};"], [f"{a} += {b};"], [f"{a} = -({v} - {w});"],
                            [f"{a}.turn().turn();"], [f"{a} = ({test}) ? {b}.turn() : -{b};"],
                            [f"{a}[{test}] *= -1;"], braced("", block(scope.inner()))))
    return lines + [f"{places[0]} = {v}.x;", f"{places[1]} -= {w}.y;"]


@statement(1, Feature.AGGREGATES, cxx_only=True)
def structured_binding(scope: Scope) -> Lines:
    plan, points = scope.plan, scope.aggregates(Shape.POINT, writable=True)
    # Before C++20, a lambda cannot capture a binding.
    if not points or plan.coordinates[0] != ".x" or plan.has(Feature.LAMBDAS):
        return []
    names = [scope.unused_name() for _ in range(plan.dimensions)]
    introduce(scope, names)
    return [f"auto {plan.pick(('', '&'))}[{', '.join(names)}] = {plan.pick(points).text};"]


@statement(8, cxx_only=True)
def library_idiom(scope: Scope) -> Lines:
    plan, places = scope.plan, pair_of_places(scope)
    if not plan.uses_headers or not places:
        return []
    (a, b), name, values = places, scope.unused_name(), numbers(scope, 2)
    if plan.chance(0.3):
        introduce(scope, [f"{name}.first", f"std::get<1>({name})"])
        return [f"auto {name} = std::make_pair({values});"]
    if plan.chance(0.3):
        introduce(scope, [f"{name}[0]", f"{name}[1]"])
        return [f"std::array<{plan.number}, 2> {name} = {{{values}}};"]
    return [plan.pick((f"std::tie({a}, {b}) = std::make_tuple({b}, -{a});",
                       f"std::tie({a}, {b}) = std::make_pair({values});",
                       f"std::tie({a}, {b}) = std::minmax({a}, {b});",
                       f"{a} = -std::exchange({b}, {a});",
                       f"{a} = std::clamp<{plan.number}>(-{b}, 0, 2);"))]


@statement(4, Feature.AGGREGATES, cxx_only=True)
def library_permutation(scope: Scope) -> Lines:
    """Two arrays or tuples, whose elements the library moves about."""
    plan, places = scope.plan, pair_of_places(scope)
    if not plan.uses_headers or not places:
        return []
    a, b, of = scope.unused_name(), scope.unused_name(), plan.number
    start = f"{a} = {{{numbers(scope, 3)}}}, {b} = {{{numbers(scope, 3)}}};"
    moves = [f"std::swap({a}, {b});", f"{b}.swap({a});", f"std::swap({a}, {a});", f"{a} = {b};"]
    parts = [f"std::get<{i}>({name})" for name in (a, b) for i in range(3)]
    if plan.chance(0.5):
        lines = [f"std::array<{of}, 3> {start}"]
        moves += [f"std::reverse({a}.begin(), {a}.end() - {plan.pick((0, 1))});",
                  f"std::rotate({b}.begin(), {b}.begin() + {plan.pick((1, 2))}, {b}.end());",
                  f"std::swap_ranges({a}.data(), {a}.data() + 2, std::next({b}.begin()));",
                  f"std::iter_swap(&{places[0]}, {a}.begin());", f"{a}.back() *= -1;"]
    else:
        lines = [f"std::tuple<{of}, {of}, {of}> {start}"]
        x, y, z = (plan.pick(parts) for _ in range(3))
        moves += [f"{a} = std::make_tuple({x}, -{y}, {z});", f"{b} = {{{z}, {x}, {places[0]}}};",
                  f"std::tie({x}, {places[1]}, {y}) = {b};"]
    introduce(scope, parts)
    lines += [plan.pick(moves) for _ in range(plan.pick((1, 2, 4)))]
    return lines + [f"{place} += {plan.pick(parts)};" for place in places]


@statement(3, Feature.LOOPS, nests=True, is_pure=False, cxx_only=True)
def library_vector(scope: Scope) -> Lines:
    plan, places = scope.plan, pair_of_places(scope)
    if not plan.uses_headers or not places:
        return []
    name, item = scope.unused_name(), scope.unused_name()
    lines = [f"std::vector<{plan.number}> {name} = {{{numbers(scope, 2)}}};",
             f"{name}.push_back({pure.operand(scope, plan.number)});"]
    inner = loop_body(scope, item, 0)
    introduce(inner, [item, f"{name}[0]", f"{name}[1]"])
    return lines + braced(f"for (auto &{item} : {name})", block(inner)) + [
        f"{places[0]} = {name}[0] - {name}.back();"]


@statement(1, Feature.OPAQUE, is_pure=False)
def packed_object(scope: Scope) -> Lines:
    """A union or a bit-field, which only code that is kept as written can use."""
    plan, places, name = scope.plan, pair_of_places(scope), scope.unused_name()
    if not places:
        return []
    kind = plan.unique("Packed")
    plan.preamble.append(plan.pick((f"typedef union {{ {plan.number} v; char c; }} {kind};",
                                    f"typedef struct {{ int v : 5; }} {kind};")))
    return [f"{kind} {name};", f"{name}.v = {places[0]};", f"{places[1]} = -{name}.v;"]


@statement(1, Feature.OPAQUE, is_pure=False)
def function_pointer(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    first, second, name = plan.unique("lower"), plan.unique("mirror"), scope.unused_name()
    plan.preamble += [f"static void {first}({target.type} *p) {{ *p -= 1; }}",
                      f"static void {second}({target.type} *p) {{ *p = -*p; }}"]
    return [f"void (*{name})({target.type} *) = ({pure.condition(scope)}) ? {first} : {second};",
            f"{name}({target.address});"]
