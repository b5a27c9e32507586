"""Expressions with effects, in the forms whose order the language fixes."""

from . import expressions as pure
from .model import BOOL, Feature, Type
from .scope import Scope


def result_of_call(scope: Scope) -> str | None:
    """A call that returns a number, and may write anything."""
    plan = scope.plan
    if scope.function.is_pure:
        return None
    if plan.has(Feature.OUTSIDE) and plan.chance(0.4):
        return f"fuzz_sense({pure.value(scope, plan.number, 1)})"
    callees = [f for f in pure.affordable(scope) if f.result]
    return pure.call(scope, plan.pick(callees)) if callees else None


def update(scope: Scope) -> str | None:
    """An increment or an assignment, for its value."""
    plan = scope.plan
    targets = [s for s in scope.scalars(writable=True) if s.type is not BOOL]
    if not targets:
        return None
    target = plan.pick(targets)
    if plan.chance(0.5):
        return plan.pick(("{}++", "{}--", "++{}", "--{}")).format(target.text).join("()")
    operator = plan.pick(("=", "+=", "-="))
    return f"({target.text} {operator} {pure.value(scope, target.type, 1)})"


def effect(scope: Scope) -> str | None:
    if not scope.plan.has(Feature.EFFECTS):
        return None
    return (result_of_call(scope) if scope.plan.chance(0.6) else None) or update(scope)


def condition(scope: Scope) -> str:
    """A test, at times with effects on either side of && or ||."""
    plan = scope.plan

    def side() -> str:
        if plan.chance(0.7) and (text := effect(scope)):
            return f"{text} {plan.pick(pure.COMPARISONS)} {plan.pick('012')}"
        return pure.condition(scope, 0)

    if not plan.has(Feature.EFFECTS) or plan.chance(0.75):
        return pure.condition(scope)
    if plan.chance(0.4):
        return side()
    return f"({side()}) {plan.pick(('&&', '||'))} ({side()})"


def initializer(scope: Scope, of: Type) -> str:
    """The value of a new variable, or of a return statement."""
    plan = scope.plan
    if of is BOOL:
        return condition(scope)
    if plan.chance(0.8) or not (text := effect(scope)):
        return pure.convertible(scope, of)
    other = pure.value(scope, of, 1)
    return plan.pick((text, f"-{text}", f"({condition(scope)}) ? {text} : {other}",
                      f"((void){text}, {other})"))
