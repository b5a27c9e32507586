"""Signatures and bodies of helpers, lambdas and entries."""

from dataclasses import replace

from .model import (BOOL, Feature, Function, Lines, Parameter, Passing, Plan, Shape,
                    Variable, braced)
from .scope import Scope, fill
from .statements import return_statement


def new_parameter(scope: Scope, is_output: bool) -> Parameter:
    plan = scope.plan
    shape = Shape.SCALAR
    if plan.has(Feature.AGGREGATES) and plan.chance(0.3):
        shape = plan.pick((Shape.POINT, Shape.POINT, Shape.ARRAY))
    if scope.function.is_pure or not is_output:
        shape = Shape.SCALAR if shape is Shape.ARRAY else shape
        by_reference = not plan.is_c and plan.has(Feature.ALIASING) and plan.chance(0.3)
        passing = Passing.CONST_REFERENCE if by_reference else Passing.VALUE
    elif plan.is_c or (plan.has(Feature.POINTERS) and (shape is Shape.ARRAY or plan.chance(0.4))):
        # An array that came as a pointer could not be passed on by reference.
        passing = Passing.POINTER
    else:
        passing = Passing.REFERENCE
    is_plain = shape is not Shape.SCALAR or (is_output and plan.chance(0.7))
    of = plan.number if is_plain else plan.any_type()
    return Parameter(scope.new_name(), of, shape, passing)


def spell(plan: Plan, parameter: Parameter) -> str:
    name, passing = parameter.name, parameter.passing
    if parameter.shape is Shape.ARRAY:
        inner = f"(&{name})" if passing is Passing.REFERENCE else name
        return f"{parameter.type} {inner}[{plan.dimensions}]"
    base = plan.point if parameter.shape is Shape.POINT else parameter.type.name
    return {Passing.VALUE: "{} {}", Passing.REFERENCE: "{} &{}", Passing.POINTER: "{} *{}",
            Passing.CONST_REFERENCE: "const {} &{}"}[passing].format(base, name)


def as_variable(parameter: Parameter) -> Variable:
    is_pointer = parameter.passing is Passing.POINTER and parameter.shape is not Shape.ARRAY
    return Variable(f"(*{parameter.name})" if is_pointer else parameter.name,
                    parameter.type, parameter.shape,
                    writable=parameter.passing is not Passing.CONST_REFERENCE)


def begin(outer: Scope, function: Function, outputs: int, inputs: int) -> Scope:
    """Chooses the function's signature, and returns the scope of its body."""
    plan = outer.plan
    scope = replace(outer.inner(), function=function, depth=outer.depth,
                    in_loop=False, may_return=True)
    if function.is_pure:
        scope.variables = scope.read_only()
        scope.callees = [f for f in scope.callees if f.is_pure]
    if function.is_pure or plan.chance(0.5):
        function.result = BOOL if plan.chance(0.25) else plan.any_type()
    elif plan.has(Feature.AGGREGATES) and plan.chance(0.3):
        function.returns_point = True
    roles = [True] * outputs + [False] * inputs
    plan.random.shuffle(roles)
    for is_output in roles:
        parameter = new_parameter(scope, is_output)
        function.parameters.append(parameter)
        scope.variables[parameter.name] = as_variable(parameter)
    return scope


def result_type(plan: Plan, function: Function) -> str:
    return plan.point if function.returns_point else str(function.result or "void")


def parameter_list(plan: Plan, function: Function) -> str:
    return ", ".join(spell(plan, p) for p in function.parameters) or "void"


def finish(scope: Scope) -> Lines:
    has_result = scope.function.result or scope.function.returns_point
    return [return_statement(scope)] if has_result else []


def definition(scope: Scope, specifiers: str, body: Lines) -> Lines:
    plan, function = scope.plan, scope.function
    head = f"{result_type(plan, function)} {function.name}({parameter_list(plan, function)})"
    return braced(specifiers + head, body + finish(scope))


def helper(outer: Scope, specifiers: str) -> Lines:
    """Defines a function, and lets what follows call it."""
    plan = outer.plan
    is_pure = plan.chance(0.25)
    function = Function(plan.unique("measure" if is_pure else "work"), [], None,
                        is_pure=is_pure)
    scope = begin(outer, function, plan.pick((1, 2, 2)), plan.pick((0, 1, 2)))
    scope.depth = 1 + is_pure
    body = fill(scope, plan.pick((0, 1, 2) if is_pure else (1, 2, 3)))
    outer.callees.append(function)
    return definition(scope, specifiers, body)
