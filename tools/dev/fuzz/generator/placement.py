"""Text whose meaning depends on where it stands, and helpers with a hidden user."""

from . import expressions as pure
from .model import Feature, Form, Lines, braced
from .scope import Scope, block, statement


@statement(2, Feature.PLACEMENT, is_pure=False)
def function_name(scope: Scope) -> Lines:
    """The second default is how std::source_location works, which C++17 lacks."""
    plan = scope.plan
    if plan.is_c or plan.chance(0.2):
        return ["fuzz_plot(__func__[0], sizeof __func__);"]
    note, where = plan.unique("note"), plan.unique("Where")
    parameter, name = "const char *name = __builtin_FUNCTION()", "name"
    if plan.chance(0.5):
        plan.preamble += braced(f"struct {where}", [
            "const char *text;",
            f"static constexpr {where} current({parameter}) {{ return {{name}}; }}"], ";")
        parameter, name = f"{where} at = {where}::current()", "at.text"
    obstacle = ["goto next; next:;"] * plan.chance(0.6)
    plan.preamble += braced(f"static void {note}({parameter})",
                            obstacle + [f"fuzz_plot({name}[0], {name}[1]);"])
    return [f"{note}();"]


@statement(2, Feature.PLACEMENT)
def spliced_comment(scope: Scope) -> Lines:
    """A backslash makes the next line part of the comment."""
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    step, comment = f"{target.text} += 1;", plan.pick(("//  /__\\", "// In C:\\data\\"))
    swallowed = plan.pick(("", "", f"{target.text} = 7;"))
    first = plan.pick(([comment], [f"{step} {comment}"]))
    return [*first, swallowed, step]


@statement(2, Feature.PLACEMENT, nests=True, is_pure=False)
def pragma_operator(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    # An entry may be refused for one, and then nothing else in it is tested.
    if not target or (scope.in_entry and plan.chance(0.8)):
        return []

    def pragma(text: str) -> str:
        if plan.chance(0.3):
            return f'_Pragma("{text}")'
        macro = plan.unique("PRAGMA")
        plan.preamble.append(f'#define {macro} _Pragma("{text}")')
        return macro

    name = scope.unused_name()
    if plan.chance(0.7):
        return [f"{pragma('pack(push, 1)')} struct {name} {{ char c; long v; }}; "
                + pragma("pack(pop)"), f"{target.text} += (int)sizeof(struct {name});"]
    return braced(f"{pragma('GCC unroll 2')} for (int {name} = 0; {name} < 2; ++{name})",
                  block(scope.without_jumps()))


@statement(2, Feature.PLACEMENT, cxx_only=True)
def constant_context(scope: Scope) -> Lines:
    """A call whose result says whether the compiler evaluated it."""
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    stage, name = plan.unique("stage"), scope.unused_name()
    plan.preamble += braced(f"constexpr int {stage}()",
                            ["return __builtin_is_constant_evaluated() ? 1 : 2;"])
    if plan.chance(0.3):
        return [f"{plan.pick(('const', 'constexpr'))} int {name} = {stage}();",
                f"{target.text} += {name};"]
    return braced(f"switch (1 + ({pure.condition(scope, 0)}))",
                  braced(f"case {stage}():", [f"{target.text} += 1;", "break;"]))


@statement(2, Feature.PLACEMENT, cxx_only=True)
def auto_parameter(scope: Scope) -> Lines:
    """Instantiations that differ in nothing but the type of a constant."""
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    name = plan.unique("scaled")
    plan.preamble += braced(f"template <auto N> static {target.type} {name}({target.type} v)",
                            ["return -v * (N - 2);"])
    has_kind = plan.form is Form.TEMPLATE and scope.in_entry
    constants = ["Kind"] if has_kind else ["1", "1u", "1L", "'\\1'"]
    return [f"{target.text} = {name}<{plan.pick(constants)}>({target.text});" for _ in range(2)]


@statement(2, Feature.PLACEMENT)
def helper_used_elsewhere(scope: Scope) -> Lines:
    """Once this call is inlined, only an alias or a disabled assert needs the helper."""
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    of, name, user = target.type, plan.unique("opposite"), plan.unique("user")
    helper = f"static {of} {name}({of} v) {{ return -v; }}"
    if plan.is_c and plan.chance(0.6):
        plan.preamble += [helper, f'{of} {user}({of}) __attribute__((alias("{name}")));']
    else:
        plan.preamble += [f"__attribute__((unused)) {helper}",
                          f"{of} {user}({of} v) {{ assert({name}(v) < 9); return v; }}"]
    return [f"{target.text} = {name}({target.text});"]
