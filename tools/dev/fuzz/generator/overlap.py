"""Entries that compute outputs from inputs, and calls whose arguments overlap."""

from . import expressions as pure
from .model import Feature, Function, Lines, Parameter, Passing, Plan, Shape, Variable, braced
from .scope import Scope, fill
from .symmetry import transform_and_undo
from .transformations import permutation


def overlapping(plan: Plan, entry: Function, objects: list[Variable],
                state: list[Variable]) -> list[Variable]:
    """Arguments for the entry, of which some are, or lie in, other ones or the state."""
    arguments = objects[:]
    indirect = [i for i, p in enumerate(entry.parameters) if p.passing is not Passing.VALUE]
    plan.random.shuffle(indirect)
    for i in indirect:
        wholes = [arguments[j] for j in indirect if j != i] + state
        others = [other for whole in wholes for other in (whole, *plan.parts(whole))
                  if (other.type, other.shape) == (objects[i].type, objects[i].shape)]
        if others and (arguments == objects or plan.chance(0.5)):
            arguments[i] = plan.pick(others)
    return arguments


def functional_parameters(scope: Scope) -> tuple[list[Parameter], list[Parameter]]:
    """The inputs and the outputs of an entry: points, or pairs of numbers."""
    plan = scope.plan
    shape = Shape.POINT if plan.has(Feature.AGGREGATES) and plan.chance(0.7) else Shape.SCALAR

    def some(passing: Passing) -> list[Parameter]:
        count = plan.pick((1, 2) if shape is Shape.POINT else (2, 3))
        return [Parameter(scope.unused_name(), plan.number, shape,
                          Passing.POINTER if plan.is_c else passing) for _ in range(count)]

    return some(Passing.CONST_REFERENCE), some(Passing.REFERENCE)


def turned(scope: Scope, point: str) -> str:
    """A call that returns a transformed copy of a point."""
    plan, name = scope.plan, scope.plan.unique("turned")
    slots = [part.text for part in plan.parts(Variable("p", plan.number, Shape.POINT))]
    parameter = f"{plan.point} p" if plan.is_c or plan.chance(0.5) else f"const {plan.point} &p"
    images = permutation(plan, plan.dimensions).images(slots)
    plan.preamble += braced(f"static {plan.point} {name}({parameter})",
                            [f"return {plan.point_of(images)};"])
    return f"{name}({point})"


def product(scope: Scope, left: str, right: str) -> str:
    """A call that multiplies two points as complex numbers."""
    plan, name = scope.plan, scope.plan.unique("times")
    (a, b, *rest), (c, d, *_) = (
        [part.text for part in plan.parts(Variable(p, plan.number, Shape.POINT))] for p in "pq")
    result = plan.point_of([f"({a} * {c} - {b} * {d})", f"({a} * {d} + {b} * {c})", *rest])
    plan.preamble += braced(f"static {plan.point} {name}({plan.point} p, {plan.point} q)",
                            [f"return {result};"])
    return f"{name}({left}, {right})"


def store(scope: Scope, output: Variable) -> str:
    plan = scope.plan
    if output.shape is Shape.SCALAR:
        return f"{output.text} = {pure.value(scope, output.type, plan.pick((0, 0, 1)))};"
    value = turned(scope, pure.point_value(scope))
    if plan.chance(0.4):
        value = product(scope, pure.point_value(scope), value)
    return f"{output.text} = {value};"


def functional_body(scope: Scope, outputs: list[Variable]) -> Lines:
    """The scope's inputs are read-only and it lacks the outputs, so that only locals are
    transformed in place."""
    plan = scope.plan
    lines: Lines = []
    for source in scope.scalars()[:plan.pick((0, 2, 3))]:
        copy = Variable(scope.unused_name(), source.type)
        scope.variables[copy.text] = copy
        lines.append(f"{copy.type} {copy.text} = {plan.pick(('', '', '-'))}{source.text};")
    for output in outputs:
        lines += transform_and_undo(scope) if plan.chance(0.4) else fill(scope, plan.pick((0, 1)))
        lines.append(store(scope, output))
    return lines
