"""Statements that reach their variables indirectly: by pointer, axis or choice."""

import re

from . import effects
from . import expressions as pure
from .model import INT, Feature, Lines, Shape, Variable, braced
from .scope import Scope, block, statement
from .statements import loop_body
from .symmetry import transform_and_undo


@statement(3, Feature.AGGREGATES, nests=True)
def chosen_axes(scope: Scope) -> Lines:
    """Two subscripts in variables, which the code may exchange."""
    plan, arrays = scope.plan, scope.aggregates(Shape.ARRAY)
    if not arrays:
        return []
    array, major, minor = plan.pick(arrays), scope.unused_name(), scope.unused_name()
    lines = [f"int {major} = {plan.pick(('0', '1', pure.subscript(scope)))};",
             f"int {minor} = 1 - {major};"]
    inner = scope.inner()
    inner.reserved |= set(re.findall(r"\w+", array.text))
    for axis in (major, minor):
        inner.variables[axis] = Variable(
            f"{array.text}[{axis}]", array.type, writable=array.writable)
    exchange = [f"{major} = {minor};", f"{minor} ^= 1;"]
    for _ in range(plan.pick((1, 2))):
        lines += braced(f"if ({pure.condition(inner)})", exchange) * plan.chance(0.5)
        lines += braced("", block(inner.inner()))
    if array.writable and plan.chance(0.3):
        lines.append(plan.pick((f"{array.text}[{major}++] = -{array.text}[{minor}];",
                                f"{array.text}[{major} ^= 1] -= {array.text}[{minor}];")))
    return lines


@statement(2.5, Feature.POINTERS, nests=True)
def exchanged_pointers(scope: Scope) -> Lines:
    plan, points = scope.plan, scope.aggregates(Shape.POINT, writable=True)
    objects = points if points and plan.chance(0.5) else scope.scalars(plan.number, True)
    if not objects:
        return []
    shape = objects[0].shape
    of = plan.point if shape is Shape.POINT else plan.number
    near, far, spare = (scope.unused_name() for _ in range(3))
    lines = [f"{of} *{name} = {plan.pick(objects).address};" for name in (near, far)]
    inner = scope.inner()
    for name in (near, far):
        inner.variables[name] = Variable(f"(*{name})", plan.number, shape)
    exchange = [f"{of} *{spare} = {near};", f"{near} = {far};", f"{far} = {spare};"]
    test = plan.pick((pure.condition(inner), pure.condition(inner), f"{near} != {far}"))
    work = braced(f"if ({test})", exchange) + braced("", block(inner.inner()))
    if plan.has(Feature.LOOPS) and plan.chance(0.3):
        i = scope.unused_name()
        return lines + braced(f"for (int {i} = 0; {i} < 3; ++{i})", work)
    return lines + work


@statement(2.5, Feature.AGGREGATES | Feature.LOOPS, nests=True)
def element_loop(scope: Scope) -> Lines:
    plan, arrays = scope.plan, scope.aggregates(Shape.ARRAY, writable=True)
    if not arrays:
        return []
    array, item = plan.pick(arrays), scope.unused_name()
    inner = loop_body(scope, item, 0)
    # An array may have come as a pointer, which has no range.
    if not plan.is_c and not plan.has(Feature.POINTERS):
        inner.variables[item] = Variable(item, array.type)
        return braced(f"for ({plan.pick(('auto &', 'auto '))}{item} : {array.text})", block(inner))
    inner.variables[item] = Variable(f"(*{item})", array.type)
    head = f"{array.type} *{item} = {array.text}; {item} != {array.text} + {plan.dimensions}"
    return braced(f"for ({head}; ++{item})", block(inner))


@statement(3, Feature.LOOPS, nests=True)
def indexed_loop(scope: Scope) -> Lines:
    """Each round transforms one element of a list, and may meet it by other ways."""
    plan, results = scope.plan, scope.scalars(scope.plan.number, writable=True)
    if not results:
        return []
    name, i, count = (scope.unused_name() for _ in range(3))
    has_points = plan.has(Feature.AGGREGATES) and plan.chance(0.6)
    of, shape = (plan.point, Shape.POINT) if has_points else (plan.number.name, Shape.SCALAR)
    values = ", ".join(pure.point_value(scope) if has_points else pure.exact(scope, plan.number, 0)
                       for _ in range(3))
    is_vector = plan.uses_headers and not plan.is_c
    lines = [f"std::vector<{of}> {name} = {{{values}}};" if is_vector
             else f"{of} {name}[3] = {{{values}}};",
             f"int {count} = ({pure.condition(scope, 0)}) ? 2 : 3;"]
    inner = loop_body(scope, i, 3)
    if plan.chance(0.7):
        inner.variables = inner.read_only()
    for at in [i] + [plan.pick((f"2 - {i}", "0", f"{count} - 1"))] * plan.chance(0.3):
        inner.variables[f"{name}[{at}]"] = Variable(f"{name}[{at}]", plan.number, shape)
    lines += braced(f"for (int {i} = 0; {i} < {count}; ++{i})", transform_and_undo(inner))
    total = " - ".join(part.text for at in range(3)
                       for part in plan.parts(Variable(f"{name}[{at}]", plan.number, shape)))
    return lines + [f"{plan.pick(results).text} = {total};"]


@statement(1.5, Feature.AGGREGATES | Feature.POINTERS)
def inner_pointer(scope: Scope) -> Lines:
    """A pointer to an array's second element, which also reaches the first."""
    plan, arrays = scope.plan, scope.aggregates(Shape.ARRAY, writable=True)
    if not arrays:
        return []
    array, name = plan.pick(arrays), scope.unused_name()
    head = f"{array.type} *{name} = "
    lines = plan.pick(([f"{head}{array.text} + 1;"], [f"{head}&{array.text}[1];"],
                       [f"{head}{array.text};", f"*{name}++ *= -1;"]))
    for text in (f"(*{name})", plan.pick((f"{name}[-1]", f"(*({name} - 1))"))):
        scope.variables[text] = Variable(text, array.type)
    return lines


@statement(2.5, Feature.EFFECTS)
def composite_assignment(scope: Scope) -> Lines:
    """Assignments inside expressions, in the orders that the language fixes."""
    plan, of = scope.plan, scope.plan.any_type()
    first, second = (pure.place(scope, of, writable=True) for _ in range(2))
    if not first or not second:
        return []
    a, b, value = first.text, second.text, pure.convertible(scope, of, 1)
    test = effects.condition(scope)
    forms = [f"{a} = {value}, {b} = -{a};", f"(void)(({test}) && ({a} = {value}) > 0);",
             f"({test}) ? ({a} = -{a}) : ({b} -= {value});"]
    if plan.has(Feature.POINTERS):
        forms.append(f"*(({pure.condition(scope)}) ? {first.address} : {second.address})"
                     f" -= {value};")
    if not plan.is_c:
        forms += [f"{a} = -({b} = {value});", f"(({test}) ? {a} : {b}) = {value};",
                  f"({a} = {value}) *= -1;", f"{a} -= {effects.initializer(scope, of)};"]
    if not of.is_float:
        forms += [f"{a} ^= {b}, {b} ^= {a}, {a} ^= {b};",
                  f"{a} {plan.pick(('>>= 1', '%= 3', '/= -2', '&= 6', '|= 1'))};"]
    return [plan.pick(forms)]


@statement(1, Feature.EFFECTS, nests=True, cxx_only=True)
def declaring_test(scope: Scope) -> Lines:
    plan, inner, name = scope.plan, scope.inner(), scope.unused_name()
    of = plan.pick((INT, plan.number))
    head = f"{of} {name} = {effects.initializer(scope, of)}"
    inner.variables[name] = Variable(name, of)
    if plan.chance(0.5):
        head += "; " + pure.condition(inner)
    return braced(f"if ({head})", block(inner.inner()))[:-1] + braced("} else", block(inner))
