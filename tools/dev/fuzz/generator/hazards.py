"""Statements that make aliases, or that symflat has to keep as written."""

from . import expressions as pure
from .model import INT, Feature, Lines, Shape, Variable, braced
from .scope import Scope, block, statement


@statement(3, Feature.ALIASING)
def alias(scope: Scope) -> Lines:
    """A reference or a pointer to one variable, or to one of two."""
    plan, of = scope.plan, scope.plan.any_type()
    name = scope.new_name()
    first, second = (pure.place(scope, of, writable=True) for _ in range(2))
    if not first or not second:
        return [f"{of} {name} = 0;", f"(void){name};"]
    test = pure.condition(scope)
    is_choice = plan.has(Feature.POINTERS) and plan.chance(0.4)
    if plan.is_c or (plan.has(Feature.POINTERS) and plan.chance(0.4)):
        scope.variables[name] = Variable(f"(*{name})", of)
        reseat = braced(f"if ({test})", [f"{name} = {second.address};"])
        return [f"{of} *{name} = {first.address};"] + reseat * is_choice
    scope.variables[name] = Variable(name, of)
    if not is_choice:
        return [f"{of} &{name} = {first.text};"]
    if plan.chance(0.5):
        return [f"{of} &{name} = ({test}) ? {first.text} : {second.text};"]
    chooser = plan.unique("lesser")
    plan.preamble += braced(f"static {of} &{chooser}({of} &a, {of} &b)",
                            ["return b < a ? b : a;"])
    return [f"{of} &{name} = {chooser}({first.text}, {second.text});"]


@statement(1, Feature.ALIASING, cxx_only=True)
def constant_reference(scope: Scope) -> Lines:
    """Bound to a variable or to a temporary, as the expression falls."""
    of, name = scope.plan.any_type(), scope.new_name()
    line = f"const {of} &{name} = {pure.operand(scope, scope.plan.any_type())};"
    scope.variables[name] = Variable(name, of, writable=False)
    return [line]


@statement(1, Feature.AGGREGATES | Feature.INTEGERS)
def constant_table(scope: Scope) -> Lines:
    plan, name = scope.plan, scope.new_name()
    values = ", ".join(f"({plan.number}){plan.pick(('1', '-1', '0', '2'))}"
                       for _ in range(plan.dimensions))
    scope.variables[name] = Variable(name, plan.number, Shape.ARRAY, writable=False)
    return [f"{plan.pick(('static ', ''))}const {plan.number} {name}[] = {{{values}}};"]


@statement(1, Feature.OPAQUE, is_pure=False)
def static_counter(scope: Scope) -> Lines:
    """All copies of an inlined helper must share it. Each run starts it anew."""
    run, name = scope.unused_name(), scope.new_name()
    scope.variables[name] = Variable(name, INT)
    return [f"static int {run}, {name};",
            f"if ({run} != fuzz_run) {{ {run} = fuzz_run; {name} = 0; }} ++{name};"]


@statement(0.7, Feature.OPAQUE, is_pure=False)
def volatile_copy(scope: Scope) -> Lines:
    target = pure.place(scope, None, writable=True)
    if not target:
        return []
    name = scope.unused_name()
    return [f"volatile {target.type} {name} = {pure.value(scope, target.type)};",
            f"{target.text} = {name};"]


@statement(1, Feature.OPAQUE, nests=True, is_pure=False, cxx_only=True)
def destructor(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    guard = plan.unique("Mirror")
    plan.preamble += braced(f"struct {guard}", [
        f"{target.type} &held;",
        f"explicit {guard}({target.type} &value) : held(value) {{ held = -held; }}",
        f"~{guard}() {{ held = 1 - held; }}"], ";")
    return braced("", [f"{guard} {scope.unused_name()}({target.text});",
                       *braced("", block(scope.inner()))])


@statement(1, Feature.OPAQUE | Feature.OUTSIDE, nests=True, is_pure=False, cxx_only=True)
def try_block(scope: Scope) -> Lines:
    thrower = f"fuzz_may_throw({pure.value(scope, scope.plan.number, 1)});"
    body = braced("try", [*braced("", block(scope.inner())), thrower])
    return body[:-1] + braced("} catch (int)", block(scope.inner()))


@statement(0.6, Feature.OPAQUE, nests=True)
def forward_goto(scope: Scope) -> Lines:
    """A helper that has one stays a call. An entry would be refused."""
    if scope.in_entry:
        return []
    label = scope.plan.unique("skip")
    return [*braced(f"if ({pure.condition(scope)})", [f"goto {label};"]),
            *braced("", block(scope.inner())), f"{label}:;"]


@statement(0.7, Feature.OPAQUE)
def recursion(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    name = plan.unique("descend")
    plan.preamble += braced(f"static void {name}({target.type} *p, int n)", [
        "*p = -*p;", f"if (n > 0) {name}(p, n - 1);", "*p = *p + 1;"])
    return [f"{name}({target.address}, {plan.pick('012')});"]


@statement(0.7, Feature.OPAQUE, cxx_only=True)
def virtual_call(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, None, writable=True)
    if not target:
        return []
    base, derived, act = plan.unique("Base"), plan.unique("Derived"), plan.unique("act")
    method = f"void on({target.type} &v) const"
    plan.preamble += [
        f"struct {base} {{ virtual {method} {{ v = -v; }} }};",
        f"struct {derived} : {base} {{ {method} override {{ v = 2 - v; }} }};",
        f"static void {act}(const {base} &b, {target.type} &v) {{ b.on(v); }}"]
    return [f"{act}({plan.pick((base, derived))}(), {target.text});"]
