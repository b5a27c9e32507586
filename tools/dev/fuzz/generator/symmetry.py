"""Statements that transform, work and undo, as symmetric code does."""

from . import effects
from . import expressions as pure
from .calls import helper_call
from .model import BOOL, INT, UNSIGNED, Feature, Lines, Variable, braced, if_chain
from .scope import Scope, block, statement
from .statements import jump, loop_body
from .transformations import Permutation, Subject, apply, permutation, subjects


def work(scope: Scope) -> Lines:
    """What happens while a transformation is in force."""
    if not scope.function.is_pure and scope.plan.chance(0.4):
        if lines := helper_call(scope):
            return lines
    return braced("", block(scope.inner()))


def undo(scope: Scope, change: Permutation, targets: list[Subject]) -> Lines:
    """Mostly the inverse; at times a wrong or a partial one."""
    plan = scope.plan
    if plan.chance(0.08):
        return apply(scope, permutation(plan, len(change.sources)), targets[:1])
    return apply(scope, change.inverse(), targets[::plan.pick((1, -1))])


def remember(scope: Scope, flag: Variable) -> None:
    """Lets the work read a flag, and now and then spoil it."""
    scope.variables[flag.text] = Variable(
        flag.text, flag.type, writable=scope.plan.chance(0.1))


@statement(2)
def lone_transformation(scope: Scope) -> Lines:
    targets = subjects(scope)
    if not targets:
        return []
    return apply(scope, permutation(scope.plan, len(targets[0].slots)), targets)


@statement(12, nests=True)
def transform_and_undo(scope: Scope) -> Lines:
    plan, targets = scope.plan, subjects(scope)
    if not targets:
        return []
    change = permutation(plan, len(targets[0].slots))
    lines = apply(scope, change, targets) + work(scope)
    if plan.chance(0.15):
        inner = scope.inner()
        if leave := jump(inner):
            lines += braced(f"if ({pure.condition(scope)})", undo(inner, change, targets) + leave)
    return lines + undo(scope, change, targets)


@statement(5, Feature.FLAGS, nests=True)
def remembered_flag(scope: Scope) -> Lines:
    plan, targets = scope.plan, subjects(scope)
    if not targets:
        return []
    change = permutation(plan, len(targets[0].slots))
    flag = Variable(scope.unused_name(), plan.pick((BOOL, BOOL, INT)))
    name, test = flag.text, effects.condition(scope)
    forward = apply(scope.inner(), change, targets)
    if plan.chance(0.5):
        lines = [f"{flag.type} {name} = {test};", *braced(f"if ({name})", forward)]
    else:
        lines = [f"{flag.type} {name} = 0;", *braced(f"if ({test})", forward + [f"{name} = 1;"])]
    remember(scope, flag)
    lines += work(scope)
    later = plan.pick((name, name, f"{name} != 0", f"{name} == 1"))
    return lines + braced(f"if ({later})", undo(scope.inner(), change, targets))


@statement(3, Feature.FLAGS, nests=True)
def remembered_case(scope: Scope) -> Lines:
    plan, targets = scope.plan, subjects(scope)
    if not targets:
        return []
    code = scope.unused_name()
    changes = {n: permutation(plan, len(targets[0].slots)) for n in (1, 2)}
    uses_bits = plan.chance(0.4)
    chosen = [(pure.condition(scope), apply(scope.inner(), change, targets)
               + [f"{code} {'|=' if uses_bits else '='} {n};"])
              for n, change in changes.items()]
    lines = [f"int {code} = 0;"]
    lines += (if_chain(chosen[:1], []) + if_chain(chosen[1:], []) if uses_bits
              else if_chain(chosen, []))
    if plan.has(Feature.INTEGERS):
        remember(scope, Variable(code, INT))
    lines += work(scope)

    undone = [(n, undo(scope.inner(), changes[n], targets)) for n in (2, 1)]
    if uses_bits:
        return lines + [line for n, body in undone for line in braced(f"if ({code} & {n})", body)]
    if plan.has(Feature.SWITCH):
        cases = [line for n, body in undone for line in braced(f"case {n}:", body + ["break;"])]
        return lines + [f"switch ({code}) {{", *cases, "}"]
    return lines + if_chain([(f"{code} == {n}", body) for n, body in undone], [])


@statement(3, Feature.FLAGS, nests=True)
def stored_sign(scope: Scope) -> Lines:
    plan = scope.plan
    target = pure.place(scope, plan.number, writable=True)
    if not target:
        return []
    x, sign = target.text, scope.unused_name()
    of = target.type if plan.chance(0.6) and target.type is not UNSIGNED else INT
    if plan.chance(0.5):
        lines = [f"{of} {sign} = {x} < 0 ? -1 : 1;", f"{x} *= {sign};"]
    else:
        lines = [f"{of} {sign} = 1;",
                 *braced(f"if ({pure.condition(scope)})", [f"{sign} = -1;", f"{x} = -{x};"])]
    if of is not INT or plan.has(Feature.INTEGERS):
        remember(scope, Variable(sign, of))
    return lines + work(scope) + [plan.pick(
        (f"{x} *= {sign};", f"{x} = {sign} * {x};", f"{x} += {sign};"))]


@statement(2.5, Feature.LOOPS, nests=True)
def transforming_loop(scope: Scope) -> Lines:
    """Each round works on the next side, or selects a transformation."""
    plan, targets = scope.plan, subjects(scope)
    if not targets:
        return []
    i, count = scope.unused_name(), plan.pick((2, 3, 4, 4))
    inner = loop_body(scope, i, count)
    change = permutation(plan, len(targets[0].slots))
    body, turn = work(inner), apply(inner, change, targets)
    if plan.chance(0.3):
        turn = braced(f"if ({i} {plan.pick(('& 1', '== 1', '> 0'))})", turn)
    test = f"{i} < {count}"
    if plan.chance(0.25):
        test += f" && ({pure.condition(scope)})"
    return braced(f"for (int {i} = 0; {test}; ++{i})", plan.pick((body + turn, turn + body)))


def repeated(scope: Scope, times: str, turn: Lines) -> Lines:
    """A loop that runs so many times, in one of the ways that people count."""
    i = scope.unused_name()
    head = scope.plan.pick((f"for (int {i} = 0; {i} < {times}; ++{i})",
                            f"for (int {i} = {times}; {i}--;)",
                            f"for (int {i} = {times}; --{i} >= 0;)",
                            f"for (int {i} = 1; {i} < 1 << {times}; {i} *= 2)"))
    return braced(head, turn)


@statement(2.5, Feature.LOOPS | Feature.FLAGS, nests=True)
def counted_turns(scope: Scope) -> Lines:
    """A case code says how often a transformation is repeated."""
    plan, targets = scope.plan, subjects(scope)
    if not targets:
        return []
    code, change = scope.unused_name(), permutation(plan, len(targets[0].slots))
    test, forward = pure.condition(scope), apply(scope.inner(), change, targets)
    if plan.chance(0.5):
        halves = [f"{code} < {plan.pick((1, 3))}", f"({test})"][::plan.pick((1, -1))]
        lines = [f"int {code} = 0;",
                 *braced(f"while ({' && '.join(halves)})", forward + [f"++{code};"])]
    else:
        lines = [f"int {code} = ({test}) ? {plan.pick((1, 3))} : {plan.pick((0, 2))};",
                 *repeated(scope, code, forward)]
    lines += work(scope)
    backward = undo(scope.inner(), change, targets)
    return lines + plan.pick((repeated(scope, code, backward),
                              braced(f"while ({code}-- > 0)", backward),
                              repeated(scope, f"((4 - {code}) & 3)",
                                       apply(scope.inner(), change, targets))))


@statement(2, Feature.POINTERS, nests=True)
def pointed_transformation(scope: Scope) -> Lines:
    """A helper is told by a pointer which transformation to make."""
    plan = scope.plan
    first, second = (pure.place(scope, plan.number, writable=True) for _ in range(2))
    if not first or not second:
        return []
    of, swap, flip, relay = plan.number, *(plan.unique(stem) for stem in ("swap", "flip", "relay"))
    pair = f"{of} *a, {of} *b"
    step = plan.pick(("turn(a, b);", "(*turn)(b, a);", f"if (*a < *b) turn = {flip};\nturn(a, b);",
                      f"void (*same)({pair}) = turn;\nsame(a, b);"))
    plan.preamble += [f"static inline void {swap}({pair}) {{ {of} t = *a; *a = *b; *b = t; }}",
                      f"static inline void {flip}({pair}) {{ *a = -*a; *b = -*b; }}",
                      *braced(f"static inline void {relay}(void (*turn)({pair}), {pair})",
                              step.split("\n"))]
    calls = [f"{relay}({plan.pick((swap, swap, '&' + flip))}, {first.address}, {second.address});"
             for _ in range(2)]
    return calls[:1] + work(scope) + calls[1:]
