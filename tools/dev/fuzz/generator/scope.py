"""What is visible at a point of a program, and how blocks are filled."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Callable

from .model import Feature, Function, Lines, Plan, Shape, Type, Variable

MAX_DEPTH = 3
MAX_SIZE = 60


@dataclass
class Scope:
    plan: Plan
    function: Function
    variables: dict[str, Variable]
    callees: list[Function]
    # The names that this very block declares.
    own: set[str] = field(default_factory=set)
    # The names that nothing may hide, as a variable's text has them.
    reserved: frozenset[str] = frozenset()
    depth: int = 0
    in_loop: bool = False
    may_return: bool = True
    in_entry: bool = False

    def inner(self) -> "Scope":
        return replace(self, variables=dict(self.variables), callees=self.callees[:],
                       own=set(), depth=self.depth + 1)

    def without_jumps(self) -> "Scope":
        return replace(self.inner(), in_loop=False, may_return=False)

    def read_only(self) -> dict[str, Variable]:
        return {n: replace(v, writable=False) for n, v in self.variables.items()}

    def new_name(self) -> str:
        """A name to declare, which from now on hides whatever it meant."""
        free = [name for name in self.plan.names if name not in self.own | self.reserved]
        if self.plan.chance(0.8):
            free = [name for name in free if name not in self.variables]
        name = self.plan.pick(free) if free else self.plan.unique("local")
        self.own.add(name)
        self.variables.pop(name, None)
        return name

    def unused_name(self) -> str:
        """A name to declare that hides nothing, and that nothing will hide."""
        return self.plan.unique(self.plan.pick(("step", "mode", "held")))

    def scalars(self, of: Type | None = None, writable: bool = False) -> list[Variable]:
        return [part for whole in self.variables.values()
                for part in self.plan.parts(whole)
                if of in (None, part.type) and (part.writable or not writable)]

    def aggregates(self, shape: Shape, writable: bool = False) -> list[Variable]:
        return [whole for whole in self.variables.values()
                if whole.shape is shape and (whole.writable or not writable)]


# Returns no lines if the scope has nothing that the statement could work on.
Maker = Callable[[Scope], Lines]


@dataclass(frozen=True)
class StatementKind:
    make: Maker
    weight: float
    needs: Feature
    nests: bool
    is_pure: bool
    cxx_only: bool

    def fits(self, scope: Scope) -> bool:
        has_room = scope.depth < MAX_DEPTH and scope.function.size < MAX_SIZE
        return (has_room or not self.nests) and (self.is_pure or not scope.function.is_pure)


KINDS: list[StatementKind] = []


def statement(weight: float, needs: Feature = Feature.NONE, *, nests: bool = False,
              is_pure: bool = True, cxx_only: bool = False) -> Callable[[Maker], Maker]:
    """Registers a function that makes one kind of statement."""
    def register(make: Maker) -> Maker:
        KINDS.append(StatementKind(make, weight, needs, nests, is_pure, cxx_only))
        return make
    return register


@lru_cache(maxsize=1)
def kinds_for(features: Feature, is_c: bool) -> list[StatementKind]:
    return [kind for kind in KINDS if kind.needs in features and not (kind.cxx_only and is_c)]


def fill(scope: Scope, count: int) -> Lines:
    kinds = [kind for kind in kinds_for(scope.plan.features, scope.plan.is_c) if kind.fits(scope)]
    weights = [kind.weight * scope.plan.bias(kind.make.__name__) for kind in kinds]
    lines: Lines = []
    for _ in range(5 * count):
        kind, = scope.plan.random.choices(kinds, weights)
        if count and kind.fits(scope) and (made := kind.make(scope)):
            lines += made
            scope.function.size += 1
            count -= 1
    return lines


def block(scope: Scope) -> Lines:
    return fill(scope, scope.plan.pick((1, 1, 2, 2, 3)))
