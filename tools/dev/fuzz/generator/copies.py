"""Statements that work on a transformed copy, as code in a functional style does."""

from dataclasses import replace

from .model import Feature, Lines, Shape, Variable, braced
from .scope import Scope, block, statement
from .transformations import permutation


@statement(7, Feature.AGGREGATES, nests=True)
def work_on_copy(scope: Scope) -> Lines:
    """The copy is changed, then mostly stored back. The original may be used meanwhile."""
    plan = scope.plan
    points = scope.aggregates(Shape.POINT)
    if not points:
        return []
    source = plan.pick(points)
    change = permutation(plan, plan.dimensions)
    if plan.chance(0.7):
        change = replace(change, negated=(False,) * plan.dimensions)
    copy = Variable(scope.unused_name(), plan.number, Shape.POINT)
    slots = [part.text for part in plan.parts(copy)]

    inner = scope.inner() if plan.chance(0.3) else scope.without_jumps()
    inner.reserved |= {name for name, v in scope.variables.items() if v is source}
    if plan.chance(0.6):
        inner.variables = {name: v for name, v in inner.variables.items() if v is not source}
    inner.variables[copy.text] = copy
    images = change.images([part.text for part in plan.parts(source)])
    first, last = slots[0], slots[-1]
    lines = [f"{plan.point} {copy.text} = {plan.point_of(images)};",
             *braced(f"if ({first} < {last})", [f"{plan.pick(slots)} += 1;"]),
             *braced("", block(inner))]
    targets = scope.aggregates(Shape.POINT, writable=True)
    if not targets:
        return braced("", lines)
    target = source if source.writable and plan.chance(0.8) else plan.pick(targets)
    return braced("", [*lines,
                       f"{target.text} = {plan.point_of(change.inverse().images(slots))};"])
