"""Small changes to the text of a program, which may or may not change what it does."""

import random
import re
from typing import Callable, Iterator

# Where a change begins and ends in a line, and the new text.
Change = tuple[int, int, str]

OPERATORS = (("<", "<=", ">", ">=", "==", "!="), ("+", "-", "*"), ("&&", "||"), ("=", "+=", "-="))

# Lines that keep a run finite and its objects alive, and lines that are not code.
UNTOUCHED = re.compile(r"^\s*(#|//|for |do |\} while|while |namespace|extern|typedef)"
                       r"|fuzz_(run|lend|reclaim)|\\$")


def other_operator(line: str) -> Iterator[Change]:
    for found in re.finditer(r"(?<= )[-+*<>=!&|]+(?= )", line):
        for group in OPERATORS:
            if found[0] in group:
                yield from ((*found.span(), new) for new in group if new != found[0])


def other_sign(line: str) -> Iterator[Change]:
    for found in re.finditer(r"(?:(?<=\()|(?<== )|(?<=, ))-(?=[\w(*])", line):
        yield *found.span(), ""
        yield *found.span(), "0 - "


def other_number(line: str) -> Iterator[Change]:
    """Leaves subscripts alone, as not all of them are checked."""
    for found in re.finditer(r"(?<![\w.\[])\d+(?![\w\]])", line):
        yield *found.span(), str(int(found[0]) + 1)


def other_variable(line: str) -> Iterator[Change]:
    names = list(re.finditer(r"(?<![\w.])[a-z]\w*\b(?![(\w]| [\w*&(])", line))
    for found in names:
        yield from ((*found.span(), other[0]) for other in names if other[0] != found[0])
    for found in re.finditer(r"(?<=\.)[xy]\b", line):
        yield *found.span(), "y" if found[0] == "x" else "x"


def exchanged_operands(line: str) -> Iterator[Change]:
    for found in re.finditer(r"\(([\w.]+) ([-+*<>]) ([\w.]+)\)", line):
        yield *found.span(), f"({found[3]} {found[2]} {found[1]})"


def no_statement(line: str) -> Iterator[Change]:
    if re.fullmatch(r" +([^ ]+ [-+*]?= [^;{}]*|\w+\([^;{}]*\)|break|continue);", line):
        yield 0, len(line), ";"


KINDS: tuple[Callable[[str], Iterator[Change]], ...] = (
    other_operator, other_sign, other_number, other_variable, exchanged_operands, no_statement)


def mutate(code: str, source: random.Random) -> str:
    """Makes one change, more likely near the end, where the entry is. It may not compile."""
    lines = code.split("\n")
    for _ in range(200):
        at = max(source.randrange(len(lines)) for _ in range(2))
        line = lines[at]
        if line.startswith(" ") and not UNTOUCHED.search(line):
            if changes := list(source.choice(KINDS)(line)):
                begin, end, new = source.choice(changes)
                lines[at] = line[:begin] + new + line[end:]
                break
    return "\n".join(lines)
