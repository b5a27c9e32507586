"""What the kinds of program share."""

from dataclasses import dataclass
from typing import Callable, Sequence

from ..model import Lines, Plan, braced


@dataclass
class Draft:
    """An entry, and the body of a function that runs it. That may read `overlaps`."""

    parameters: list[str]
    result: str
    body: Lines
    runner: Lines
    has_overlapping_run: bool = False
    options: Sequence[str] = ()


def helper(plan: Plan, stem: str, parameters: str, body: Lines, result: str = "void") -> str:
    """Defines a function, and returns its name."""
    name = plan.unique(stem)
    plan.preamble += braced(f"static {result} {name}({parameters})", body)
    return name


def small(low: int, high: int) -> str:
    """An input from low to high."""
    return f"{low} + (int)(((unsigned)fuzz_input_int() + (unsigned)fuzz_input_int() * 3u" \
           f" + (unsigned)fuzz_input_int() * 9u + 400u) % {high - low + 1}u)"


def around(plan: Plan, do: Lines, work: Lines, undo: Lines,
           condition: Callable[[], str]) -> Lines:
    """Work between a transformation and its undo, which may be conditional or missing."""
    form, = plan.random.choices(("plain", "if", "flag", "other", "inside", "loop", "once"),
                                (12, 2, 2, 0.5, 1, 1, 0.5))
    if form == "if":
        test = condition()
        return [*braced(f"if ({test})", do), *work, *braced(f"if ({test})", undo)]
    if form == "other":
        return [*braced(f"if ({condition()})", do), *work, *braced(f"if ({condition()})", undo)]
    if form == "flag":
        flag = plan.unique("flag")
        return [f"int {flag} = 0;", *braced(f"if ({condition()})", [*do, f"{flag} = 1;"]),
                *work, *braced(f"if ({flag})", undo)]
    if form == "inside":
        return braced(f"if ({condition()})", do + work + undo)
    if form == "loop":
        count = plan.unique("round")
        return braced(f"for (int {count} = 0; {count} < 2; {count}++)", do + work + undo)
    return do + work + undo * (form == "plain")
