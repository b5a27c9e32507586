"""Whole programs: types, globals, helpers, the entry and a function to run it."""

import random
import re
from dataclasses import dataclass, replace
from typing import Sequence

from . import arrays, functions
from .model import (DOUBLE, FLOAT, INT, LONG, NUMBERS, SHORT, UNSIGNED, Feature, Form,
                    Function, Lines, Passing, Plan, Shape, Variable, braced, indent)
from .overlap import functional_body, functional_parameters, overlapping
from .placement import auto_parameter
from .scope import Scope, fill
from .symmetry import transform_and_undo

# Few names, so that they collide, and some like those that symflat makes up.
NAMES = "x y z a b c t u x1 x2 y2 t2 x_2 tmp temp old result value done found".split()

LIBRARY_HEADERS = ("algorithm", "array", "functional", "tuple", "utility", "vector")

PROFILES = {
    "all": ~Feature.CONFIGURATIONS,
    # The same, and code that depends on macros.
    "configurations": ~Feature.NONE,
    # Loop-free C++ over float and double, with scalar parameters and no outside
    # calls: what symflat batch takes.
    "arithmetic": (Feature.ALIASING | Feature.CONVERSIONS | Feature.EFFECTS | Feature.FLAGS
                   | Feature.LAMBDAS | Feature.MACROS | Feature.SWITCH),
    # C and C++ of all types, most of which --branch-free takes.
    "closed": ~(Feature.CHAINS | Feature.CONFIGURATIONS | Feature.IMPLICIT | Feature.OPAQUE
                | Feature.OUTSIDE | Feature.PLACEMENT),
    # Programs of another build: see the package "arrays".
    "arrays": Feature.NONE,
}

RARE_FEATURES = (Feature.CHAINS | Feature.IMPLICIT | Feature.MEMBERS | Feature.OPAQUE
                 | Feature.PLACEMENT)

# The features that suit each form of entry.
FORMS = {
    Form.PLAIN: ~Feature.NONE,
    Form.CONSTEXPR: (Feature.CHAINS | Feature.CONVERSIONS | Feature.EFFECTS | Feature.FLAGS
                     | Feature.INTEGERS | Feature.LAMBDAS | Feature.LOOPS | Feature.MACROS
                     | Feature.SWITCH),
    Form.TEMPLATE: ~Feature.MEMBERS,
    Form.FUNCTIONAL: ~(Feature.GLOBALS | Feature.IMPLICIT | Feature.MEMBERS | Feature.OPAQUE
                       | Feature.OUTSIDE),
}


@dataclass(frozen=True)
class Program:
    seed: int
    is_c: bool
    uses_headers: bool
    entry: str
    # The entry and what it needs.
    code: str
    # Ends the code: run_SEED gives the entry inputs, and records its outputs.
    runner: str
    # Whether the runner also defines run_overlapping_SEED, whose arguments overlap.
    has_overlapping_run: bool = False
    # If not, the contract gives no reason to assume that the arguments do not overlap.
    may_transform_in_place: bool = True
    # What symflat is to be given for it.
    options: Sequence[str] = ()

    @property
    def is_configurable(self) -> bool:
        return "FUZZ_OTHER" in self.code or "assert((" in self.code

    @property
    def suffix(self) -> str:
        return ".c" if self.is_c else ".cpp"

    def variant(self, code: str, seed: int) -> "Program":
        """This program with other code, and names that let both share a file."""
        def renamed(text: str) -> str:
            return re.sub(rf"(_|\bp){self.seed}(?!\d)", rf"\g<1>{seed}", text)

        return replace(self, seed=seed, entry=renamed(self.entry), code=renamed(code),
                       runner=renamed(self.runner))


def make_plan(seed: int, profile: str) -> Plan:
    source = random.Random(seed)
    density = source.choice((0.25, 0.5, 0.8))
    features = Feature.NONE
    for feature in Feature:
        rarity = 0.4 if feature in RARE_FEATURES else 1
        if feature in PROFILES[profile] and source.random() < density * rarity:
            features |= feature
    features |= PROFILES[profile] & Feature.CONFIGURATIONS
    is_general = profile != "arithmetic"
    number, = source.choices((DOUBLE, FLOAT, INT, LONG, SHORT, UNSIGNED),
                             (48, 12, 30, 4, 3, 3) if is_general else (2, 1, 0, 0, 0, 0))
    if not number.is_float:
        features |= Feature.INTEGERS
    is_c = is_general and source.random() < 0.25
    dimensions = source.choice((2, 2, 2, 3))
    styles = [(".x", ".y", ".z")]
    if not is_c:
        styles += [(".x", ".y", ".z"), ("[0]", "[1]", "[2]"), (".x()", ".y()", ".z()")]
    form = Form.PLAIN
    if is_general:
        form, = source.choices(list(FORMS), (82, 0, 0, 10) if is_c else (82, 5, 3, 10))
    uses_headers = is_general and form is not Form.CONSTEXPR and source.random() < 0.12
    return Plan(seed, source, is_c, uses_headers, features & FORMS[form], number,
                dimensions, source.choice(styles)[:dimensions], NAMES[:], form)


def point_type(plan: Plan) -> Lines:
    of, axes = plan.number, "xyz"[:plan.dimensions]
    if plan.coordinates[0] == ".x":
        return [f"typedef struct {{ {of} {', '.join(axes)}; }} {plan.point};"]
    if plan.coordinates[0] == "[0]":
        return braced("struct Point", [
            f"{of} v[{plan.dimensions}];",
            f"{of} &operator[](int i) {{ return v[i]; }}",
            f"const {of} &operator[](int i) const {{ return v[i]; }}"], ";")
    members = [f"Point({', '.join(f'{of} {a}' for a in axes)})"
               f" : {', '.join(f'{a}_({a})' for a in axes)} {{}}"]
    for a in axes:
        members += [f"{of} &{a}() {{ return {a}_; }}", f"{of} {a}() const {{ return {a}_; }}"]
    fields = f"{of} {', '.join(a + '_' for a in axes)};"
    return ["class Point {", "public:", *indent(members), "private:", *indent([fields]), "};"]


def declare(plan: Plan, variable: Variable) -> str:
    if variable.shape is Shape.POINT:
        return f"{plan.point} {variable.text} = {{{', '.join('0' * plan.dimensions)}}};"
    if variable.shape is Shape.ARRAY:
        return f"{variable.type} {variable.text}[{plan.dimensions}];"
    return f"{variable.type} {variable.text};"


def add_state(scope: Scope, specifiers: Sequence[str]) -> tuple[list[Variable], Lines]:
    """Declares globals or members. Later locals may take their names."""
    plan = scope.plan
    variables: list[Variable] = []
    for _ in range(plan.pick((1, 2, 3))):
        name = plan.exported(plan.pick([n for n in NAMES if n not in scope.variables]))
        if name in scope.variables:
            continue
        shape = plan.pick(list(Shape)) if plan.has(Feature.AGGREGATES) else Shape.SCALAR
        of = plan.any_type() if shape is Shape.SCALAR else plan.number
        variables.append(Variable(name, of, shape))
        scope.variables[name] = variables[-1]
        if name not in plan.names:
            plan.names.append(name)
    return variables, [plan.pick(specifiers) + declare(plan, v) for v in variables]


def call_of(plan: Plan, entry: Function, objects: list[Variable]) -> str:
    arguments = ", ".join(
        o.address if p.passing is Passing.POINTER and p.shape is not Shape.ARRAY else o.text
        for o, p in zip(objects, entry.parameters))
    if plan.form is Form.TEMPLATE:
        return f"(fuzz_run % 3 ? {entry.name}<1>({arguments}) : {entry.name}<1u>({arguments}))"
    return f"{entry.name}({arguments})"


def runner_body(plan: Plan, entry: Function, state: list[Variable]) -> tuple[Lines, bool]:
    """Outside calls can reach what is shared; the rest is seen at the end.

    Also says whether the variable `overlaps` makes a difference to the call.
    """
    objects = [Variable(f"argument{i}", p.type, p.shape) for i, p in enumerate(entry.parameters)]
    lines = [declare(plan, o) for o in objects]
    ending: Lines = []
    for whole in objects + state:
        is_shared = whole in objects or plan.chance(0.6)
        for part in plan.parts(whole):
            lines.append(f"{part.text} = fuzz_input_{part.type}();")
            if is_shared:
                lines[-1] += f" fuzz_share_{part.type}(&{part.text});"
            else:
                ending.append(f"fuzz_see({part.text});")

    call = call_of(plan, entry, objects)
    shared = overlapping(plan, entry, objects, state)
    if shared != objects:
        call = f"(overlaps ? {call_of(plan, entry, shared)} : {call})"
    if entry.returns_point:
        parts = plan.parts(Variable("returned", plan.number, Shape.POINT))
        run = [f"{plan.point} returned = {call};"] + [f"fuzz_see({p.text});" for p in parts]
    else:
        run = [f"fuzz_see({call});" if entry.result else call + ";"]
    if not plan.is_c:
        run = [f"try {{ {' '.join(run)} }} catch (int) {{}}"]
    return ["(void)overlaps;", *lines, *run, *ending, "fuzz_finish();"], shared != objects


def exported_runners(plan: Plan, function: str, has_overlapping_run: bool) -> Lines:
    """The functions that the harness calls."""
    lines = []
    for name, overlaps in [("run", 0)] + [("run_overlapping", 1)] * has_overlapping_run:
        call = f"{function}({overlaps});"
        if plan.needs_new_thread:
            call = f"fuzz_in_new_thread([] {{ {call} }});"
        linkage = "" if plan.is_c else 'extern "C" '
        lines.append(f"{linkage}void {name}_{plan.seed}(void) {{ {call} }}")
    return lines


def functional_entry(outer: Scope, entry: Function) -> Lines:
    scope = replace(outer.inner(), depth=outer.depth, in_entry=True)
    inputs, outputs = functional_parameters(scope)
    entry.parameters = inputs + outputs
    scope.variables = {p.name: replace(functions.as_variable(p), writable=False) for p in inputs}
    body = functional_body(scope, [functions.as_variable(p) for p in outputs])
    return functions.definition(scope, "", body)


def entry_definition(outer: Scope, entry: Function) -> Lines:
    plan = outer.plan
    if plan.form is Form.FUNCTIONAL:
        return functional_entry(outer, entry)
    # A macro that takes over a name which the helpers use for their variables.
    free = [n for n in NAMES[6:] if n not in outer.variables]
    macro = plan.pick(free) if plan.has(Feature.MACROS) and plan.chance(0.4) else None
    if macro:
        plan.names.remove(macro)
    scope = functions.begin(outer, entry, plan.pick((2, 2, 3, 4)), plan.pick((1, 2)))
    scope.in_entry = True
    body = fill(scope, plan.pick((0, 1, 2))) + transform_and_undo(scope)
    if plan.form is Form.TEMPLATE:
        body += auto_parameter(scope)
    head = {Form.CONSTEXPR: "constexpr ", Form.TEMPLATE: "template <auto Kind> "}.get(plan.form, "")
    lines = functions.definition(scope, head, body + fill(scope, plan.pick((0, 1, 2))))
    return [f"#define {macro} 0", *lines, f"#undef {macro}"] if macro else lines


def in_namespace(plan: Plan, name: str, code: Lines, runner: Lines) -> Program:
    if not plan.is_c:
        name = f"p{plan.seed}::{name}"
        code = [f"namespace p{plan.seed} {{", *code, "}"]
        runner = [f"namespace p{plan.seed} {{", *runner, "}"]
    return Program(plan.seed, plan.is_c, plan.uses_headers, name,
                   "\n".join(code) + "\n", "\n".join(runner) + "\n")


def array_program(plan: Plan) -> Program:
    plan.number = plan.pick((DOUBLE, DOUBLE, FLOAT, INT))
    plan.uses_headers = not plan.is_c and plan.chance(0.25)
    draft = arrays.draft(plan)
    name, run = plan.exported("entry"), plan.exported("run_entry")
    entry = braced(f"{draft.result} {name}({', '.join(draft.parameters)})", draft.body)
    runner = braced(f"static void {run}(int overlaps)",
                    ["(void)overlaps;", *draft.runner, "fuzz_finish();"])
    runner += exported_runners(plan, run, draft.has_overlapping_run)
    return replace(in_namespace(plan, name, plan.preamble + entry, runner),
                   has_overlapping_run=draft.has_overlapping_run, options=draft.options)


def generate(seed: int, profile: str = "all") -> Program:
    plan = make_plan(seed, profile)
    if profile == "arrays":
        return array_program(plan)
    entry = Function(plan.exported("entry"), [], None)
    outer = Scope(plan, entry, {}, [])
    state: list[Variable] = []
    if plan.has(Feature.AGGREGATES):
        plan.preamble += point_type(plan)
    if plan.has(Feature.GLOBALS):
        state, declarations = add_state(outer, ("", "static "))
        scratch = Variable(plan.exported("scratch"), plan.number)
        plan.preamble += declarations + [plan.pick(("", "static ")) + declare(plan, scratch)]
        state += [scratch] * plan.chance(0.5)

    code: Lines = []
    for _ in range(plan.pick((1, 2, 2, 3))):
        specifiers = plan.pick(("static ", "static ", "static inline ", ""))
        code += functions.helper(outer, "static " if plan.form is Form.CONSTEXPR else specifiers)
    if plan.has(Feature.MEMBERS) and not plan.is_c:
        members, declarations = add_state(outer, ("",))
        private = declarations + functions.helper(outer, "")
        public = entry_definition(outer, entry) + ["void run(int overlaps);"]
        code += ["class Figure {", *indent(private), "public:", *indent(public), "};"]
        state += members
        name, run, head = "Figure::entry", "Figure().run", "void Figure::run"
    else:
        code += entry_definition(outer, entry)
        name, run = entry.name, plan.exported("run_entry")
        head = f"static void {run}"
    body, overlaps = runner_body(plan, entry, state)
    runner = braced(f"{head}(int overlaps)", body) + exported_runners(plan, run, overlaps)

    code = plan.preamble + code
    if plan.form is Form.CONSTEXPR:
        # Such a program has no globals, so whatever is static is a helper.
        code = [re.sub(r"^(template <.*?> )?static ", r"\g<0>constexpr ", line) for line in code]
    return replace(in_namespace(plan, name, code, runner), has_overlapping_run=overlaps,
                   may_transform_in_place=plan.form is not Form.FUNCTIONAL)


def includes(is_c: bool, uses_headers: bool) -> Lines:
    headers = ["stdbool.h"] * is_c
    if uses_headers:
        headers += ["math.h", "stdlib.h"] + list(LIBRARY_HEADERS) * (not is_c)
    return [f"#include <{header}>" for header in headers]


def prelude(is_c: bool, uses_headers: bool) -> Lines:
    """Declares what harness.cpp defines, and the library functions in use."""
    lines = ["extern int fuzz_run;", "void fuzz_see(double), fuzz_finish(void);",
             "void fuzz_plot(double, double), fuzz_disturb(void), fuzz_reclaim(void);",
             "void fuzz_may_throw(double);", "int fuzz_sense(double), fuzz_first_use(void);",
             "void fuzz_in_new_thread(void (*)(void));"]
    for t in NUMBERS:
        lines += [f"{t} fuzz_input_{t}(void), *fuzz_new_{t}(void);",
                  f"void fuzz_share_{t}({t} *), fuzz_lend_{t}({t} *), fuzz_touch_{t}({t} *);"]
        lines += [f"void fuzz_nudge_{t}({t} &);"] * (not is_c)
    if not uses_headers:
        # Parsing the headers would take longer than all the rest.
        lines.append("int abs(int);")
        for t in (DOUBLE, FLOAT):
            lines += [f"{t} {name}{t.suffix}({t});" for name in ("fabs", "floor")]
            lines += [f"{t} {name}{t.suffix}({t}, {t});" for name in ("fmin", "fmax", "copysign")]
    return ["#ifndef FUZZ_ASSERTS", "#define NDEBUG", "#endif", "#include <assert.h>",
            *includes(is_c, uses_headers), *(lines if is_c else braced('extern "C"', lines))]


def translation_unit(programs: Sequence[Program]) -> str:
    """One file of programs of the same language, each after a marker."""
    head = prelude(programs[0].is_c, any(p.uses_headers for p in programs))
    return "\n".join(head) + "\n" + "".join(
        f"\nextern int program_{p.seed};\n{p.code}{p.runner}" for p in programs)
