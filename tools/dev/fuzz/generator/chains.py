"""Long runs of labels and of operands, where a careless walk doubles at each one."""

from . import expressions as pure
from .model import INT, Feature, Lines, braced, indent
from .scope import Scope, block, statement
from .statements import assignment


def length(scope: Scope) -> int:
    return scope.plan.pick((3, 4, 5, 6, 8, 8, 12, 36))


@statement(2.5, Feature.CHAINS, nests=True)
def stacked_labels(scope: Scope) -> Lines:
    """Several labels share a statement, and most statements fall into the next."""
    plan, count = scope.plan, length(scope)
    subject = pure.place(scope, INT) if plan.has(Feature.INTEGERS) else None
    code = (subject.text if subject else
            " + ".join(f"{weight} * ({pure.condition(scope, 0)})" for weight in (1, 2, -4)))
    labels = [f"case {n - count // 2}:" for n in range(count)] + ["default:"] * plan.chance(0.5)
    plan.random.shuffle(labels)
    cases: Lines = []
    for label in labels:
        if plan.chance(min(0.5, 3 / count)):
            inner = scope.inner()
            body = block(inner) if plan.chance(0.3) else assignment(inner)
            cases += braced(label, body + ["break;"] * plan.chance(0.3))
        else:
            cases.append(label)
    return [f"switch ({code}) {{", *cases, *indent(assignment(scope) + ["break;"]), "}"]


@statement(2.5, Feature.CHAINS, nests=True)
def long_condition(scope: Scope) -> Lines:
    """Most operands let the evaluation go on, so that the late ones matter too."""
    plan, operator = scope.plan, scope.plan.pick(("&&", "&&", "||"))
    operands = [pure.condition(scope, 0) if plan.chance(0.2) else
                f"{pure.operand(scope, plan.number)} {'!=' if operator == '&&' else '=='} {n + 2}"
                for n in range(length(scope))]
    test = f" {operator} ".join(f"({operand})" for operand in operands)
    return braced(f"if ({test})", block(scope.inner()))
