"""Statements that call helpers, lambdas and outside functions."""

from . import effects, functions
from . import expressions as pure
from .model import BOOL, Feature, Function, Lines, Shape, Variable, braced
from .scope import Scope, block, statement


@statement(14, is_pure=False)
def helper_call(scope: Scope) -> Lines:
    plan = scope.plan
    callees = [f for f in pure.affordable(scope) if not f.is_pure]
    if not callees:
        return []
    callee = plan.pick(callees[-3:])
    text = pure.call(scope, callee, effects.effect(scope) if plan.chance(0.2) else None)
    if not text:
        return []
    targets = (scope.aggregates(Shape.POINT, writable=True) if callee.returns_point
               else scope.scalars(writable=True) if callee.result else [])
    if not targets or plan.chance(0.2):
        return [text + ";"]
    target = plan.pick(targets)
    # Only C++ says that the right side of -= comes first.
    may_update = not plan.is_c and target.shape is Shape.SCALAR and target.type is not BOOL
    operator = "-=" if may_update and plan.chance(0.3) else "="
    return [f"{target.text} {operator} {text};"]


@statement(4, Feature.LAMBDAS, nests=True, is_pure=False, cxx_only=True)
def lambda_definition(scope: Scope) -> Lines:
    plan = scope.plan
    function = Function(plan.unique("task"), [], None, is_pure=plan.chance(0.2))
    captures = plan.pick("&&=")
    outer = scope.inner()
    if captures == "=":
        outer.variables = outer.read_only()
        outer.callees = [f for f in outer.callees if not f.name.startswith("task")]
    inner = functions.begin(outer, function, plan.pick((0, 1)), plan.pick((0, 1)))
    body = block(inner) + functions.finish(inner)
    scope.callees.append(function)
    head = (f"auto {function.name} = [{captures}]({functions.parameter_list(plan, function)})"
            f" -> {functions.result_type(plan, function)}")
    return braced(head, body, ";") + helper_call(scope)


@statement(6, Feature.OUTSIDE, is_pure=False)
def outside_call(scope: Scope) -> Lines:
    plan = scope.plan
    first, second = (pure.value(scope, plan.number, 1) for _ in range(2))
    forms = [f"fuzz_plot({first}, {second});"] * 3 + ["fuzz_disturb();"]
    if not plan.is_c:
        forms.append(f"fuzz_may_throw({first});")
    if target := pure.place(scope, None, writable=True):
        forms.append(f"fuzz_touch_{target.type}({target.address});")
        if not plan.is_c:
            forms.append(f"fuzz_nudge_{target.type}({target.text});")
    return [plan.pick(forms)]


@statement(1.5, Feature.OUTSIDE | Feature.ALIASING, nests=True, is_pure=False)
def escaping_address(scope: Scope) -> Lines:
    """Outside calls reach a variable, for as long as it surely lives."""
    target = pure.place(scope, None, writable=True)
    if not target:
        return []
    body = block(scope.without_jumps()) + ["fuzz_disturb();"]
    return [f"fuzz_lend_{target.type}({target.address});", *braced("", body),
            "fuzz_reclaim();"]


@statement(1, Feature.OUTSIDE, is_pure=False)
def outside_object(scope: Scope) -> Lines:
    of, name = scope.plan.number, scope.new_name()
    if scope.plan.is_c:
        scope.variables[name] = Variable(f"(*{name})", of)
        return [f"{of} *{name} = fuzz_new_{of}();"]
    scope.variables[name] = Variable(name, of)
    return [f"{of} &{name} = *fuzz_new_{of}();"]
