"""The types, variables and functions that a generated program is made of."""

import random
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from typing import Sequence, TypeVar

Lines = list[str]
Item = TypeVar("Item")


class Feature(Flag):
    """What a program may use. Each one draws its own subset."""

    NONE = 0
    AGGREGATES = auto()
    ALIASING = auto()
    CHAINS = auto()
    CONFIGURATIONS = auto()
    CONVERSIONS = auto()
    EFFECTS = auto()
    FLAGS = auto()
    GLOBALS = auto()
    IMPLICIT = auto()
    INTEGERS = auto()
    LAMBDAS = auto()
    LIBRARY = auto()
    LOOPS = auto()
    MACROS = auto()
    MEMBERS = auto()
    OPAQUE = auto()
    OUTSIDE = auto()
    PLACEMENT = auto()
    POINTERS = auto()
    SWITCH = auto()


class Form(Enum):
    """What kind of function the entry is."""

    PLAIN = auto()
    CONSTEXPR = auto()
    # A template over "auto Kind".
    TEMPLATE = auto()
    # It transforms nothing in place that its caller sees.
    FUNCTIONAL = auto()


@dataclass(frozen=True)
class Type:
    name: str
    is_float: bool = False
    suffix: str = ""

    def __str__(self) -> str:
        return self.name


DOUBLE = Type("double", True)
FLOAT = Type("float", True, "f")
INT = Type("int")
LONG = Type("long", suffix="L")
SHORT = Type("short")
UNSIGNED = Type("unsigned", suffix="u")
BOOL = Type("bool")
NUMBERS = (DOUBLE, FLOAT, INT, LONG, SHORT, UNSIGNED)


class Shape(Enum):
    SCALAR = auto()
    POINT = auto()
    ARRAY = auto()


class Passing(Enum):
    VALUE = auto()
    REFERENCE = auto()
    CONST_REFERENCE = auto()
    POINTER = auto()


@dataclass(frozen=True)
class Variable:
    """An object, or a part of one. Its text is an lvalue."""

    text: str
    type: Type
    shape: Shape = Shape.SCALAR
    writable: bool = True
    # For a loop counter: it stays in range(bound).
    bound: int = 0

    @property
    def address(self) -> str:
        is_pointee = self.text.startswith("(*") and self.text[2:-1].isidentifier()
        return self.text[2:-1] if is_pointee else "&" + self.text


@dataclass(frozen=True)
class Parameter:
    name: str
    type: Type
    shape: Shape
    passing: Passing


@dataclass
class Function:
    name: str
    parameters: list[Parameter]
    result: Type | None
    returns_point: bool = False
    # A pure function writes only its own variables, so it may be called anywhere.
    is_pure: bool = False
    # Its statements, with those of its callees.
    size: int = 0


@dataclass
class Plan:
    """The choices that hold for a whole program, and its declarations so far."""

    seed: int
    random: random.Random
    is_c: bool
    uses_headers: bool
    features: Feature
    number: Type
    dimensions: int
    # How to name a point's coordinates, such as ".x" or "[0]".
    coordinates: Sequence[str]
    names: list[str]
    form: Form = Form.PLAIN
    # Whether each run needs a thread of its own, to initialise its thread_locals.
    needs_new_thread: bool = False
    preamble: Lines = field(default_factory=list)
    serial: int = 0
    emphasis: dict[str, float] = field(default_factory=dict)

    def has(self, feature: Feature) -> bool:
        return feature in self.features

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, items: Sequence[Item]) -> Item:
        return self.random.choice(items)

    def bias(self, kind: str) -> float:
        """Each program favours a few kinds of statement, so that rare ones meet."""
        if kind not in self.emphasis:
            self.emphasis[kind] = self.pick((0.2, 1, 1, 1, 1, 1, 8))
        return self.emphasis[kind]

    def exported(self, name: str) -> str:
        """Programs share a file, and C has no namespaces to keep them apart."""
        return f"{name}_{self.seed}" if self.is_c or name.isupper() else name

    def unique(self, stem: str) -> str:
        self.serial += 1
        return self.exported(f"{stem}{self.serial}")

    @property
    def point(self) -> str:
        return self.exported("Point")

    def any_type(self) -> Type:
        if not self.has(Feature.CONVERSIONS) or self.chance(0.7):
            return self.number
        return self.pick(NUMBERS if self.has(Feature.INTEGERS) else (DOUBLE, FLOAT))

    def make_point(self, values: Sequence[str]) -> str:
        head = f"({self.point})" if self.is_c else self.point
        return head + "{" + ", ".join(values) + "}"

    def point_of(self, images: Sequence[str]) -> str:
        """A point from coordinates that a negation may have promoted."""
        cast = f"({self.number})" if self.number.name == "short" else ""
        return self.make_point([cast + image for image in images])

    def parts(self, whole: Variable) -> list[Variable]:
        """The scalars in a variable."""
        if whole.shape is Shape.SCALAR:
            return [whole]
        if whole.shape is Shape.ARRAY:
            texts = [f"{whole.text}[{i}]" for i in range(self.dimensions)]
        elif whole.address[0] != "&" and self.coordinates[0][0] == ".":
            texts = [f"{whole.address}->{c[1:]}" for c in self.coordinates]
        else:
            texts = [whole.text + c for c in self.coordinates]
        return [Variable(text, whole.type, writable=whole.writable) for text in texts]


def indent(lines: Lines) -> Lines:
    return ["  " + line for line in lines]


def braced(head: str, body: Lines, tail: str = "") -> Lines:
    return [f"{head} {{".lstrip(), *indent(body), "}" + tail]


def if_chain(branches: Sequence[tuple[str, Lines]], otherwise: Lines) -> Lines:
    lines: Lines = []
    for condition, body in branches:
        lines += [("} else " if lines else "") + f"if ({condition}) {{", *indent(body)]
    if otherwise:
        lines += ["} else {", *indent(otherwise)]
    return [*lines, "}"]
