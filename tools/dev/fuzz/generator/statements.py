"""Ordinary statements: assignments, declarations, branches, loops and jumps."""

from dataclasses import replace

from . import effects
from . import expressions as pure
from .model import BOOL, INT, Feature, Form, Lines, Shape, Variable, braced, if_chain, indent
from .scope import Scope, block, statement


@statement(22)
def assignment(scope: Scope) -> Lines:
    plan = scope.plan
    target = pure.place(scope, BOOL if plan.chance(0.08) else None, writable=True)
    if not target:
        return []
    if target.type is BOOL:
        return [f"{target.text} = {pure.condition(scope)};"]
    if plan.chance(0.1):
        return [plan.pick(("{}++;", "{}--;", "++{};", "--{};")).format(target.text)]
    operators = ["=", "=", "=", "+=", "-=", "-=", "*="] + ["/="] * target.type.is_float
    comment = plan.pick(["  // A remark."] + [""] * 20)
    return [f"{target.text} {plan.pick(operators)} "
            f"{pure.convertible(scope, target.type)};{comment}"]


@statement(7)
def declaration(scope: Scope) -> Lines:
    plan = scope.plan
    of = BOOL if plan.chance(0.12) else plan.any_type()
    name = scope.new_name()
    is_const = plan.chance(0.2)
    if is_const or plan.form is Form.CONSTEXPR or plan.chance(0.85):
        lines = [f"{'const ' * is_const}{of} {name} = {effects.initializer(scope, of)};"]
    else:
        first, second = ([f"{name} = {pure.value(scope, of)};"] for _ in range(2))
        lines = [f"{of} {name};", *if_chain([(pure.condition(scope), first)], second)]
    scope.variables[name] = Variable(name, of, writable=not is_const)
    return lines


@statement(3, Feature.AGGREGATES)
def aggregate_declaration(scope: Scope) -> Lines:
    plan = scope.plan
    name = scope.new_name()
    if plan.chance(0.5):
        line = f"{plan.point} {name} = {pure.point_value(scope)};"
        scope.variables[name] = Variable(name, plan.number, Shape.POINT)
    else:
        values = ", ".join(pure.coordinates(scope))
        line = f"{plan.number} {name}[{plan.dimensions}] = {{{values}}};"
        scope.variables[name] = Variable(name, plan.number, Shape.ARRAY)
    return [line]


@statement(2, Feature.AGGREGATES)
def point_assignment(scope: Scope) -> Lines:
    points = scope.aggregates(Shape.POINT, writable=True)
    if not points:
        return []
    return [f"{scope.plan.pick(points).text} = {pure.point_value(scope)};"]


def return_statement(scope: Scope) -> str:
    if scope.function.returns_point:
        return f"return {pure.point_value(scope)};"
    if scope.function.result:
        return f"return {effects.initializer(scope, scope.function.result)};"
    return "return;"


def jump(scope: Scope) -> Lines:
    if scope.in_loop and scope.plan.chance(0.75):
        return [scope.plan.pick(("break;", "continue;"))]
    return [return_statement(scope)] if scope.may_return else []


def branch_body(scope: Scope) -> Lines:
    inner = scope.inner()
    return block(inner) + (jump(inner) if scope.plan.chance(0.15) else [])


@statement(9, nests=True)
def branch(scope: Scope) -> Lines:
    plan = scope.plan
    branches = [(effects.condition(scope), branch_body(scope))
                for _ in range(plan.pick((1, 1, 1, 2)))]
    return if_chain(branches, branch_body(scope) if plan.chance(0.5) else [])


@statement(3)
def guarded_jump(scope: Scope) -> Lines:
    leave = jump(scope.inner())
    return braced(f"if ({effects.condition(scope)})", leave) if leave else []


@statement(2.5, Feature.SWITCH, nests=True)
def switch(scope: Scope) -> Lines:
    plan = scope.plan
    subject = pure.place(scope, INT) if plan.has(Feature.INTEGERS) else None
    code = (subject.text if subject else
            f"({pure.condition(scope, 0)}) + 2 * ({pure.condition(scope, 0)})")
    labels = ["case 0:", "case 1:", "case 2:", "case -1:", "case 3:", "default:"]
    cases: Lines = []
    for label in plan.random.sample(labels, plan.pick((2, 3))):
        if plan.chance(0.15):
            cases.append(label)
            continue
        inner = scope.inner()
        leaves = braced(f"if ({pure.condition(inner)})", ["break;"]) * plan.chance(0.15)
        cases += braced(label, leaves + block(inner) + ["break;"] * plan.chance(0.8))
    return [f"switch ({code}) {{", *cases, *indent(["break;"]), "}"]


def loop_body(scope: Scope, counter: str, bound: int) -> Scope:
    """Only the loop writes its counter, so that it always ends."""
    inner = replace(scope.inner(), in_loop=True, own={counter})
    inner.variables[counter] = Variable(counter, INT, writable=False, bound=bound)
    return inner


@statement(4, Feature.LOOPS, nests=True)
def for_loop(scope: Scope) -> Lines:
    plan = scope.plan
    head = replace(scope.inner(), depth=scope.depth)
    i, count = head.new_name(), plan.pick((1, 2, 2, 3, 4, 20))
    test, step = f"{i} < {count}", plan.pick((f"++{i}", f"{i}++", f"{i} += 1"))
    if plan.chance(0.4):
        test += f" && ({effects.condition(head)})"
    if plan.chance(0.3) and (more := effects.effect(head) or effects.update(head)):
        step += f", (void){more}"
    start = f"int {i} = 0"
    if plan.chance(0.15):
        start, test, step = f"int {i} = {count - 1}", f"{i} >= 0", f"--{i}"
    return braced(f"for ({start}; {test}; {step})", block(loop_body(head, i, count)))


@statement(3, Feature.LOOPS, nests=True)
def open_loop(scope: Scope) -> Lines:
    plan = scope.plan
    i, test = scope.unused_name(), effects.condition(scope)
    body = block(loop_body(scope, i, 0))
    return [f"int {i} = 0;"] + plan.pick((
        braced(f"while (({test}) && {i}++ < 3)", body),
        braced(f"while ({i} < 3 && ({test}))", [f"++{i};", *body]),
        braced("do", body, f" while (++{i} < 3 && ({test}));"),
        braced("for (;;)", braced(f"if (++{i} > 3 || ({test}))", ["break;"]) + body),
    ))
