"""Statements that read transformed state where no name in them says so."""

from dataclasses import dataclass, field
from typing import Callable

from . import expressions as pure
from .model import Feature, Lines, Plan, Variable, braced
from .objects import introduce, numbers, pair_of_places
from .scope import Scope, statement
from .symmetry import undo, work
from .transformations import Subject, apply, permutation


@dataclass(frozen=True)
class Reading:
    """After `statements`, `value` is the number that was read."""

    declarations: Lines
    value: str
    statements: Lines = field(default_factory=list)


# Takes the name of a global struct, whose members are x and y.
Reader = Callable[[Plan, str], Reading]


def default_argument(plan: Plan, state: str) -> Reading:
    of, name = plan.number, plan.unique("peek")
    result = plan.pick(("seen", f"depth ? {name}(depth - 1, seen) + 1 : seen"))
    return Reading(braced(f"static {of} {name}(int depth, {of} seen = {state}.x)",
                          ["(void)depth;", f"return {result};"]), f"{name}(1)")


def member_initialiser(plan: Plan, state: str) -> Reading:
    kind, name = plan.unique("Sample"), plan.unique("sample")
    more = plan.pick(("", f" ~{kind}() {{}}", f" {kind}() {{}}"))
    declarator, element = plan.pick((("", ""), ("{}", ""), ("[2] = {}", "[1]")))
    return Reading([f"struct {kind} {{ {plan.number} v = {state}.y;{more} }};"],
                   f"{name}{element}.v", [f"{kind} {name}{declarator};"])


def inherited_constructor(plan: Plan, state: str) -> Reading:
    of = plan.number
    base, kind, name = map(plan.unique, ("Base", "Heir", "heir"))
    member, more = plan.pick((("v", ""), ("v", ""), ("w", f" {of} w = {state}.y;")))
    return Reading([f"struct {base} {{ {of} v; explicit {base}(int) : v({state}.x) {{}} }};",
                    f"struct {kind} : {base} {{ using {base}::{base};{more} }};"],
                   f"{name}.{member}", [f"{kind} {name}(1);"])


def filler_constructor(plan: Plan, state: str) -> Reading:
    """It makes the elements that a list in braces leaves out."""
    kind, name = plan.unique("Slot"), plan.unique("slots")
    members = [f"{plan.number} v;", f"{kind}() : v({state}.x) {{}}", f"{kind}(int) : v(1) {{}}"]
    return Reading(braced(f"struct {kind}", members, ";"), f"{name}[2].v",
                   [f"{kind} {name}[3] = {plan.pick(('{}', '{1}'))};"])


def cleanup_attribute(plan: Plan, state: str) -> Reading:
    of = plan.number
    leave, seen, name = map(plan.unique, ("leave", "seen", "guard"))
    guard = f"{of} *{name} __attribute__((cleanup({leave}))) = &{seen};"
    return Reading([f"static void {leave}({of} **p) {{ **p = {state}.x; }}"], seen,
                   [f"{of} {seen} = 0;", *braced("", [guard, f"(void){name};"])])


def global_binding(plan: Plan, state: str) -> Reading:
    first, second = plan.unique("first"), plan.unique("second")
    return Reading([f"auto &[{first}, {second}] = {state};"], plan.pick((first, second)))


def thread_local_initialiser(plan: Plan, state: str) -> Reading:
    """Clang initialises all of a file's at once, so only a local one reads the state."""
    of, name = plan.number, plan.unique("lazy")
    plan.needs_new_thread = True
    if plan.chance(0.7):
        return Reading([f"thread_local {of} {name} = fuzz_first_use();"], name)
    return Reading([], name, [f"thread_local {of} {name} = {state}.x;"])


CXX_READERS: tuple[Reader, ...] = (
    default_argument, member_initialiser, inherited_constructor, filler_constructor,
    cleanup_attribute, global_binding, thread_local_initialiser)


def through_helper(plan: Plan, reading: Reading) -> Reading:
    """The same in a helper, which recursion or a jump may keep from being inlined."""
    name = plan.unique("fetch")
    obstacle = plan.pick(("(void)n;", f"if (n > 1) {{ return {name}(n - 1); }}",
                          "if (n > 1) { goto next; } next:;"))
    helper = braced(f"static {plan.number} {name}(int n)",
                    [obstacle, *reading.statements, f"return {reading.value};"])
    return Reading(reading.declarations + helper, f"{name}({plan.pick('12')})")


def while_transformed(scope: Scope, slots: list[str], lines: Lines) -> Lines:
    change = permutation(scope.plan, len(slots))
    subjects = [Subject([Variable(slot, scope.plan.number) for slot in slots])]
    return apply(scope, change, subjects) + lines + undo(scope, change, subjects)


@statement(8, Feature.IMPLICIT, is_pure=False)
def implicit_read(scope: Scope) -> Lines:
    plan, target = scope.plan, pure.place(scope, scope.plan.number, writable=True)
    if not target:
        return []
    kind, state = plan.unique("State"), plan.unique("state")
    reading = (cleanup_attribute if plan.is_c else plan.pick(CXX_READERS))(plan, state)
    if plan.chance(0.7):
        reading = through_helper(plan, reading)
    plan.preamble += [f"struct {kind} {{ {plan.number} x, y; }};",
                      f"{plan.pick(('', 'static '))}struct {kind} {state};", *reading.declarations]
    slots, held = [f"{state}.x", f"{state}.y"], scope.unused_name()
    start = [f"{slot} = {pure.value(scope, plan.number, 1)};" for slot in slots]
    read = [*reading.statements, f"{plan.number} {held} = {reading.value};"]
    ending = [f"fuzz_plot({', '.join(slots)});"] * plan.chance(0.3)
    return braced("", start + while_transformed(scope, slots, read) + ending
                  + [f"{target.text} += {held};"])


@statement(3, Feature.IMPLICIT, cxx_only=True)
def local_binding(scope: Scope) -> Lines:
    """The names stay out of the scope, since a lambda of C++17 cannot capture them."""
    plan, places = scope.plan, pair_of_places(scope)
    if not places:
        return []
    whole, first, second = (scope.unused_name() for _ in range(3))
    if plan.chance(0.5):
        kind = plan.unique("Couple")
        plan.preamble.append(f"struct {kind} {{ {plan.number} x, y; }};")
        declarator, parts = f"{kind} {whole}", [f"{whole}.x", f"{whole}.y"]
    else:
        declarator, parts = f"{plan.number} {whole}[2]", [f"{whole}[0]", f"{whole}[1]"]
    changed, read = plan.pick(((parts, [first, second]), ([first, second], parts)))
    uses = [f"{place} += {part};" for place, part in zip(places, read)]
    return braced("", [f"{declarator} = {{{numbers(scope, 2)}}};",
                       f"auto {plan.pick(('&', '&', '&&', ''))}[{first}, {second}] = {whole};",
                       *while_transformed(scope, changed, uses)])


@statement(10, Feature.IMPLICIT, nests=True, cxx_only=True)
def wrapped_reference(scope: Scope) -> Lines:
    plan, places = scope.plan, pair_of_places(scope)
    if not plan.uses_headers or not places:
        return []
    target, lines = places[0], []
    if plan.chance(0.6):
        # Nothing but the wrapper takes the address of these.
        places = [scope.unused_name() for _ in places]
        lines = [f"{plan.number} {place} = {numbers(scope, 1)};" for place in places]
    (a, b), name, of = places, scope.unused_name(), plan.number
    maker, view = plan.pick((
        (f"std::tie({a}, {b})", f"std::get<0>({name})"),
        (f"std::forward_as_tuple({a}, {b})", f"std::get<1>({name})"),
        (f"std::make_tuple(std::ref({a}), {b})", f"std::get<0>({name})"),
        (f"std::make_pair({a}, std::ref({b}))", f"{name}.second"),
        (f"std::pair<{of} &, {of} &>({a}, {b})", f"{name}.first"),
        (f"std::ref({a})", f"{name}.get()")))
    held = scope.unused_name()
    introduce(scope, [view])
    read = [f"{of} {held} = {view};"] + (work(scope) if plan.chance(0.5) else [])
    return [*lines, f"auto {name} = {maker};", *while_transformed(scope, places, read),
            f"{target} += {held};"]
