"""Expressions without effects. Each is parenthesised, or binds tightest."""

from .model import (BOOL, DOUBLE, FLOAT, INT, SHORT, UNSIGNED, Feature, Function,
                    Passing, Shape, Type, Variable)
from .scope import MAX_SIZE, Scope

COMPARISONS = ("<", "<", "<=", ">", ">", ">=", "==", "!=")
OTHER_TYPES = ("bool", "signed char", "unsigned char", "unsigned long", "long long")


def literal(scope: Scope, of: Type) -> str:
    plan = scope.plan
    if of is BOOL:
        return plan.pick(("true", "false"))
    digits = ("0.0", "1.0", "2.0", "0.5", "0.1") if of.is_float else "011237"
    text = plan.pick(digits) + of.suffix
    return f"(-{text})" if of is not UNSIGNED and plan.chance(0.2) else text


def place(scope: Scope, of: Type | None, writable: bool = False) -> Variable | None:
    """A scalar, at times an element of an array under a computed subscript."""
    plan = scope.plan
    arrays = [a for a in scope.aggregates(Shape.ARRAY, writable) if of in (None, a.type)]
    if arrays and plan.has(Feature.INTEGERS) and plan.chance(0.08):
        array = plan.pick(arrays)
        text = f"{array.text}[{subscript(scope)}]"
        return Variable(text, array.type, writable=array.writable)
    candidates = [s for s in scope.scalars(of, writable) if of or s.type is not BOOL]
    return plan.pick(candidates) if candidates else None


def subscript(scope: Scope) -> str:
    plan = scope.plan
    counters = [s for s in scope.scalars(INT) if 0 < s.bound <= plan.dimensions]
    if counters and plan.chance(0.8):
        return plan.pick(counters).text
    first, second = plan.pick(scope.scalars()), plan.pick(scope.scalars())
    return f"{first.text} < {second.text}" + plan.pick(("", " ? 0 : 1"))


def converted(scope: Scope, text: str, source: Type, of: Type) -> str:
    if source is of:
        return text
    # A program without integers is defined for all inputs, however large.
    if source.is_float and not of.is_float and not scope.plan.has(Feature.INTEGERS):
        return f"(({of})({text} > 0))"
    return f"(({of}){text})"


def operand(scope: Scope, of: Type) -> str:
    plan = scope.plan
    found = place(scope, of if plan.chance(0.9) else None) or place(scope, None)
    if not found or plan.chance(0.12):
        return literal(scope, of)
    text = converted(scope, found.text, found.type, of)
    return f"(-{text})" if plan.chance(0.2) else text


def library_call(scope: Scope, of: Type, depth: int) -> str:
    plan = scope.plan
    first, second = exact(scope, of, depth), exact(scope, of, 0)
    if plan.uses_headers and not plan.is_c and plan.chance(0.6):
        if of is not UNSIGNED and plan.chance(0.3):
            return f"std::abs({first})"
        return f"std::{plan.pick(('min', 'max'))}({first}, {second})"
    if not of.is_float:
        return f"abs({first})" if of is INT else first
    name = plan.pick(("fabs", "fabs", "fmin", "fmax", "copysign", "floor"))
    if name in ("fabs", "floor"):
        return f"{name}{of.suffix}({first})"
    call = f"{name}{of.suffix}({first}, {second})"
    # The contract leaves the sign of a NaN open.
    return f"({second} == {second} ? {call} : {first})" if name == "copysign" else call


def pure_call(scope: Scope, of: Type) -> str | None:
    callees = [f for f in affordable(scope) if f.is_pure and f.result]
    if not callees:
        return None
    callee = scope.plan.pick(callees)
    text = call(scope, callee)
    return converted(scope, text, callee.result, of) if text and callee.result else None


def value(scope: Scope, of: Type, depth: int = 2) -> str:
    """An expression whose type, after promotion, is that of `of`."""
    plan = scope.plan
    if of is BOOL:
        return f"({condition(scope, 0)})"
    if depth == 0 or plan.chance(0.2):
        return operand(scope, of)
    roll = plan.random.random()
    if roll < 0.12 and (text := pure_call(scope, of)):
        return text
    if 0.12 <= roll < 0.22 and plan.has(Feature.LIBRARY):
        return library_call(scope, of, depth - 1)
    left = value(scope, of, depth - 1)
    if 0.22 <= roll < 0.30:
        return f"(-{left})"
    if roll > 0.97 and plan.has(Feature.CONVERSIONS | Feature.INTEGERS):
        return f"(({of})({plan.pick(OTHER_TYPES)}){left})"
    if 0.30 <= roll < 0.38 and not of.is_float:
        rest = plan.pick((">> 1", "& 3", "% 3", "/ 2", "| 1", "^ 5", "/ -2", "% -4"))
        return f"(~{left})" if plan.chance(0.1) else f"({left} {rest})"
    right = value(scope, of, depth - 1)
    if 0.38 <= roll < 0.45:
        return f"({condition(scope, 0)} ? {left} : {right})"
    operator = plan.pick("+++---**/")
    if operator == "/" and not of.is_float:
        divisor = place(scope, of)
        if not divisor:
            return left
        right = plan.pick((divisor.text, f"(-{divisor.text})"))
        return f"({divisor.text} != 0 ? ({left} / {right}) : {left})"
    return f"({left} {operator} {right})"


def exact(scope: Scope, of: Type, depth: int = 2) -> str:
    """An expression of exactly this type, as braces and templates demand."""
    text = value(scope, of, depth)
    return f"((short){text})" if of is SHORT else text


def convertible(scope: Scope, to: Type, depth: int = 2) -> str:
    """An expression that may be of another type, or mix two."""
    plan = scope.plan
    if to is BOOL or not plan.has(Feature.CONVERSIONS) or plan.chance(0.75):
        return value(scope, to, depth)
    other = value(scope, plan.any_type(), min(depth, 1))
    if plan.chance(0.5):
        return other
    narrow = plan.pick((FLOAT, DOUBLE)) if to.is_float else to
    return f"({other} {plan.pick('+-*')} {operand(scope, narrow)})"


def condition(scope: Scope, depth: int = 1) -> str:
    """A test, without outer parentheses."""
    plan = scope.plan
    if depth and plan.chance(0.25):
        left, right = condition(scope, depth - 1), condition(scope, 0)
        return plan.pick((f"({left}) && ({right})", f"({left}) || ({right})", f"!({left})"))
    flags = scope.scalars(BOOL)
    if flags and plan.chance(0.2):
        return plan.pick(("", "!")) + plan.pick(flags).text
    subject = place(scope, None)
    of = subject.type if subject else plan.number
    left = subject.text if subject and plan.chance(0.7) else value(scope, of, depth)
    right = literal(scope, of) if plan.chance(0.25) else convertible(scope, of, depth)
    if left == right:
        right = literal(scope, of)
    return f"{left} {plan.pick(COMPARISONS)} {right}"


def coordinates(scope: Scope) -> list[str]:
    return [exact(scope, scope.plan.number, 1) for _ in range(scope.plan.dimensions)]


def point_value(scope: Scope) -> str:
    points = scope.aggregates(Shape.POINT)
    if points and scope.plan.chance(0.6):
        return scope.plan.pick(points).text
    return scope.plan.make_point(coordinates(scope))


def affordable(scope: Scope) -> list[Function]:
    return [f for f in scope.callees if scope.function.size + f.size < 2 * MAX_SIZE]


def call(scope: Scope, callee: Function, effect: str | None = None) -> str | None:
    """A call, if there are variables to pass.

    `effect` becomes the first value argument. Then no other one reads anything.
    """
    plan = scope.plan
    reads = effect is None
    arguments: list[str] = []
    passed: list[Variable] = []
    for parameter in callee.parameters:
        if parameter.passing in (Passing.REFERENCE, Passing.POINTER):
            if parameter.shape is not Shape.SCALAR:
                objects = scope.aggregates(parameter.shape, writable=True)
            elif reads and plan.chance(0.1):
                objects = [p for p in [place(scope, parameter.type, True)] if p]
            else:
                objects = scope.scalars(parameter.type, writable=True)
            if not (plan.has(Feature.ALIASING) and plan.chance(0.5)):
                objects = [o for o in objects if o not in passed] or objects
            if not objects:
                return None
            passed.append(plan.pick(objects))
            by_address = (parameter.passing is Passing.POINTER
                          and parameter.shape is not Shape.ARRAY)
            arguments.append(passed[-1].address if by_address else passed[-1].text)
        elif parameter.shape is Shape.POINT:
            if not reads:
                return None
            arguments.append(point_value(scope))
        elif reads:
            arguments.append(convertible(scope, parameter.type, plan.pick((0, 0, 1))))
        else:
            arguments.append(effect or literal(scope, parameter.type))
            effect = None
    scope.function.size += callee.size
    return f"{callee.name}({', '.join(arguments)})"
