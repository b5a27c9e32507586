"""Signed permutations, and the many ways in which people write them."""

from dataclasses import dataclass
from typing import Sequence

from .model import FLOAT, Feature, Lines, Plan, Shape, Type, Variable, braced
from .scope import Scope


@dataclass(frozen=True)
class Permutation:
    """Slot i receives slot sources[i], negated if negated[i]."""

    sources: tuple[int, ...]
    negated: tuple[bool, ...]

    def inverse(self) -> "Permutation":
        back = tuple(self.sources.index(i) for i in range(len(self.sources)))
        return Permutation(back, tuple(self.negated[i] for i in back))

    def images(self, slots: Sequence[str]) -> list[str]:
        return ["-" * sign + slots[i] for i, sign in zip(self.sources, self.negated)]

    def cycles(self) -> list[list[int]]:
        found: list[list[int]] = []
        for start in range(len(self.sources)):
            if not any(start in cycle for cycle in found):
                found.append([start])
                while self.sources[found[-1][-1]] != start:
                    found[-1].append(self.sources[found[-1][-1]])
        return found


def permutation(plan: Plan, size: int) -> Permutation:
    while True:
        sources = tuple(plan.random.sample(range(size), size))
        negated = tuple(plan.chance(0.45) for _ in range(size))
        if any(negated) or sources != tuple(range(size)):
            return Permutation(sources, negated)


@dataclass(frozen=True)
class Subject:
    """Scalars of one type that are transformed together."""

    slots: Sequence[Variable]
    whole: Variable | None = None


def subjects(scope: Scope) -> list[Subject]:
    """One or two subjects of the same size; none if nothing can be written."""
    plan = scope.plan
    wholes = [whole for shape in (Shape.POINT, Shape.ARRAY)
              for whole in scope.aggregates(shape, writable=True)]
    count = plan.pick((1, 1, 2))
    if wholes and plan.chance(0.6):
        chosen = plan.random.sample(wholes, min(count, len(wholes)))
        return [Subject(plan.parts(whole), whole) for whole in chosen]
    scalars = (scope.scalars(plan.any_type(), writable=True)
               or scope.scalars(plan.number, writable=True))
    size = min(plan.pick((1, 2, 2, 2, 3)), len(scalars))
    if size == 0:
        return []
    if plan.has(Feature.ALIASING) and plan.chance(0.1):
        return [Subject(plan.random.choices(scalars, k=size))]
    plan.random.shuffle(scalars)
    count = min(count, len(scalars) // size)
    return [Subject(scalars[i * size:(i + 1) * size]) for i in range(count)]


def moves(scope: Scope, change: Permutation, slots: Sequence[str], of: Type,
          temporary: str) -> Lines:
    """The assignments that carry out a permutation."""
    plan = scope.plan
    lines: Lines = []
    for cycle in change.cycles():
        first, last = slots[cycle[0]], cycle[-1]
        if len(cycle) == 1:
            if change.negated[last]:
                forms = ["{0} = -{0};"] * 8 + ["{0} *= -1;", "{0} = 0 - {0};"]
                lines.append(plan.pick(forms).format(first))
        elif len(cycle) == 2 and plan.uses_headers and not plan.is_c and plan.chance(0.5):
            lines.append(f"std::swap({first}, {slots[last]});")
            lines += [f"{slots[i]} = -{slots[i]};" for i in cycle if change.negated[i]]
        else:
            saved = temporary
            may_share = plan.has(Feature.GLOBALS) and not scope.function.is_pure
            if may_share and of is plan.number and plan.chance(0.3):
                saved = plan.exported("scratch")
                lines.append(f"{saved} = {first};")
            elif may_share and plan.chance(0.15):
                lines += [f"static {of} {saved};", f"{saved} = {first};"]
            else:
                rounds = plan.has(Feature.CONVERSIONS) and plan.chance(0.1)
                lines.append(f"{FLOAT if rounds else of} {saved} = {first};")
            images = change.images([saved if i == cycle[0] else slot
                                    for i, slot in enumerate(slots)])
            lines += [f"{slots[i]} = {images[i]};" for i in cycle]
    return lines


def by_function(scope: Scope, change: Permutation, subject: Subject) -> Lines:
    plan, of = scope.plan, subject.slots[0].type
    name = plan.unique("turn")
    temporary, *names = plan.random.sample(plan.names, 1 + len(subject.slots))
    if plan.is_c or (plan.has(Feature.POINTERS) and plan.chance(0.3)):
        mark, slots = "*", [f"(*{n})" for n in names]
        arguments = [slot.address for slot in subject.slots]
    else:
        mark, slots, arguments = "&", names, [slot.text for slot in subject.slots]
    head = "static "
    if not plan.is_c and plan.chance(0.25):
        head, of = "template <typename T> static ", Type("T")
    parameters = ", ".join(f"{of} {mark}{n}" for n in names)
    plan.preamble += braced(f"{head}void {name}({parameters})",
                            moves(scope, change, slots, of, temporary))
    return [f"{name}({', '.join(arguments)});"]


def by_macro(scope: Scope, change: Permutation, subject: Subject) -> Lines:
    plan = scope.plan
    name, slots = plan.unique("TURN"), list("ABC"[:len(subject.slots)])
    body = " ".join(moves(scope, change, slots, subject.slots[0].type, name.lower() + "_"))
    form = plan.pick(("do {{ {} }} while (0)", "{{ {} }}", "{}"))
    plan.preamble.append(f"#define {name}({', '.join(slots)}) {form.format(body)}")
    return [f"{name}({', '.join(slot.text for slot in subject.slots)});"]


def by_whole(scope: Scope, change: Permutation, whole: Variable) -> Lines:
    plan = scope.plan
    name = plan.unique("turn")
    temporary, parameter = plan.random.sample(plan.names, 2)

    def slots(text: str) -> list[str]:
        return [part.text for part in plan.parts(Variable(text, whole.type, whole.shape))]

    def rebuilt(text: str) -> str:
        return plan.point_of(change.images(slots(text)))

    if whole.shape is Shape.ARRAY:
        declared, text, argument = f"{whole.type} *{parameter}", parameter, whole.text
    elif plan.chance(0.2):
        return [f"{whole.text} = {rebuilt(whole.text)};"]
    elif plan.chance(0.3):
        plan.preamble += braced(f"static {plan.point} {name}({plan.point} {parameter})",
                                [f"return {rebuilt(parameter)};"])
        return [f"{whole.text} = {name}({whole.text});"]
    elif plan.is_c:
        declared, text = f"{plan.point} *{parameter}", f"(*{parameter})"
        argument = whole.address
    else:
        declared, text, argument = f"{plan.point} &{parameter}", parameter, whole.text
    plan.preamble += braced(f"static void {name}({declared})",
                            moves(scope, change, slots(text), whole.type, temporary))
    return [f"{name}({argument});"]


def apply(scope: Scope, change: Permutation, targets: Sequence[Subject]) -> Lines:
    plan = scope.plan
    lines: Lines = []
    for subject in targets:
        scope.function.size += 1
        if subject.whole and plan.chance(0.7):
            lines += by_whole(scope, change, subject.whole)
        elif plan.has(Feature.MACROS) and plan.chance(0.4):
            lines += by_macro(scope, change, subject)
        elif plan.chance(0.7):
            lines += by_function(scope, change, subject)
        else:
            slots = [slot.text for slot in subject.slots]
            lines += moves(scope, change, slots, subject.slots[0].type, scope.unused_name())
    return lines
