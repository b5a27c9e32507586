"""Code that means something else under other macros.

symflat reads each program without FUZZ_OTHER, and with its asserts off. The
output is built both so and the other way.
"""

from . import expressions as pure
from .model import Feature, Lines, Plan, braced
from .scope import Scope, block, statement


def either(plan: Plan, read: Lines, other: Lines) -> Lines:
    """A directive that picks the first lines for symflat, and the others later."""
    test, is_other_first = plan.pick((("#ifdef FUZZ_OTHER", True), ("#ifndef FUZZ_OTHER", False),
                                      ("#if defined(FUZZ_OTHER)", True),
                                      ("#if FUZZ_OTHER + 0 < 1", False)))
    first, second = (other, read) if is_other_first else (read, other)
    return [test, *first, *(["#else", *second] if second else []), "#endif"]


def setting(plan: Plan, stem: str, read: str, other: str, parameters: str = "") -> str:
    """Defines a macro with two meanings."""
    name = plan.unique(stem)
    plan.preamble += either(plan, [f"#define {name}{parameters} {read}"],
                            [f"#define {name}{parameters} {other}"])
    return name


@statement(4, Feature.CONFIGURATIONS, is_pure=False)
def disabled_assertion(scope: Scope) -> Lines:
    """It always holds, but the harness sees the value."""
    return [f"assert((fuzz_see({pure.value(scope, scope.plan.number, 1)}), 1));"]


@statement(4, Feature.CONFIGURATIONS, is_pure=False)
def disabled_logging(scope: Scope) -> Lines:
    plan = scope.plan
    macro = setting(plan, "LOG", plan.pick(("", "((void)0)", "do {} while (0)")),
                    "fuzz_plot(a, b)", "(a, b)")
    return [f"{macro}({pure.operand(scope, plan.number)}, {pure.value(scope, plan.number, 1)});"]


@statement(4, Feature.CONFIGURATIONS, nests=True)
def conditional_code(scope: Scope) -> Lines:
    arms = [braced("", block(scope.inner())) if scope.plan.chance(0.7) else [] for _ in range(2)]
    return either(scope.plan, *arms) if any(arms) else []


@statement(3, Feature.CONFIGURATIONS)
def chosen_helper(scope: Scope) -> Lines:
    """Called twice, it may undo itself in only one of its variants."""
    plan, target = scope.plan, pure.place(scope, scope.plan.number, writable=True)
    if not target:
        return []
    name = plan.unique("variant")
    bodies = plan.random.sample(("*p = -*p;", "*p = -*p;", "*p = 1 - *p;", "(void)p;"), 2)
    head = f"static void {name}({target.type} *p)"
    if plan.chance(0.5):
        plan.preamble += either(plan, *(braced(head, [body]) for body in bodies))
    else:
        plan.preamble += braced(head, either(plan, *([body] for body in bodies)))
    call = f"{name}({target.address});"
    return [call, f"if ({target.text} < 1) {target.text} += 2;", call]


@statement(3, Feature.CONFIGURATIONS)
def chosen_type(scope: Scope) -> Lines:
    """Signs cancel in the type that symflat sees, but not in every other."""
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    read, other = plan.pick((("float", "double"), ("double", "float"), ("double", "int"),
                             ("int", "unsigned"), ("long", "unsigned char")))
    if plan.chance(0.5):
        real = setting(plan, "REAL", read, other)
    else:
        real = plan.unique("real")
        plan.preamble += either(plan, [f"typedef {read} {real};"], [f"typedef {other} {real};"])
    mirror, a, b = plan.unique("opposed"), scope.unused_name(), scope.unused_name()
    plan.preamble += braced(f"static void {mirror}({real} *p)", [f"{real} v = -*p;", "*p = v;"])
    return braced("", [
        f"{real} {a} = ({real})({pure.condition(scope, 0)}) * 7 / 3;",
        f"{real} {b} = ({real})({pure.condition(scope, 0)});",
        f"{mirror}(&{a}); {mirror}(&{b});", f"if ({a} < {b}) {a} = {a} / 3 - {b};",
        f"{mirror}(&{a});", f"{target.text} += ({target.type})({a} * 3 > 2);",
        f"{target.text} += ({target.type})({a} > 0 && {a} < 9 ? {a} : 0);"])


@statement(3, Feature.CONFIGURATIONS | Feature.LOOPS, nests=True)
def chosen_bound(scope: Scope) -> Lines:
    """With an even number of rounds, the loop undoes itself."""
    plan, target = scope.plan, pure.place(scope, scope.plan.number, writable=True)
    if not target:
        return []
    bound, counter = setting(plan, "ROUNDS", *plan.random.sample("1234", 2)), scope.unused_name()
    if plan.chance(0.3):
        name = plan.unique("rounds")
        plan.preamble.append(plan.pick((f"enum {{ {name} = {bound} }};",
                                        f"static const int {name} = {bound};")))
        bound = name
    return braced(f"for (int {counter} = 0; {counter} < {bound}; ++{counter})",
                  [f"{target.text} = -{target.text};", *braced("", block(scope.without_jumps()))])


@statement(3, Feature.CONFIGURATIONS, nests=True)
def jump_ahead(scope: Scope) -> Lines:
    """A forward goto, from a branch or out of a loop, in the entry too."""
    plan, label = scope.plan, scope.plan.unique("ahead")
    leave = braced(f"if ({pure.condition(scope)})", [f"goto {label};"])
    if plan.chance(0.5):
        counter = scope.unused_name()
        leave = braced(f"for (int {counter} = 0; {counter} < 2; ++{counter})",
                       [*leave, *braced("", block(scope.without_jumps()))])
    return [*leave, *braced("", block(scope.inner())), f"{label}:;"]
