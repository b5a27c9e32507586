"""Shrinks the text of a failing program, for as long as it keeps failing.

The generator writes a statement on each line and parenthesises every operation,
so edits need no parser. An edit that breaks the program fails in another way,
and is dropped.
"""

import re
from typing import Callable, Iterator

Edit = Callable[[list[str], int], Iterator[list[str]]]


def end_of_statement(lines: list[str], start: int) -> int:
    depth = 0
    for index in range(start, len(lines)):
        depth += lines[index].count("{") - lines[index].count("}")
        if depth <= 0:
            return index + 1
    return len(lines)


def delete_statement(lines: list[str], at: int) -> Iterator[list[str]]:
    if not lines[at].lstrip().startswith(("}", "namespace")):
        yield lines[:at] + lines[end_of_statement(lines, at):]


def unwrap_block(lines: list[str], at: int) -> Iterator[list[str]]:
    """Puts each branch of a compound statement in the place of the whole."""
    if not re.match(r" +(if |for |while |do |try |\{)", lines[at]):
        return
    end = end_of_statement(lines, at)
    margin = len(lines[at]) - len(lines[at].lstrip())
    edges = [at] + [i for i in range(at + 1, end) if lines[i].startswith(" " * margin + "}")]
    for first, last in zip(edges, edges[1:]):
        yield lines[:at] + [line[2:] for line in lines[first + 1:last]] + lines[end:]


def groups(line: str) -> Iterator[tuple[int, int]]:
    """The parenthesised operations, outermost first."""
    for opening in re.finditer(r"(?<![\w\])])\(", line):
        depth = 0
        for end in range(opening.start(), len(line)):
            depth += (line[end] == "(") - (line[end] == ")")
            if depth == 0:
                yield opening.start(), end + 1
                break


def operands(text: str) -> list[str]:
    depth, words = 0, [""]
    for letter in text:
        depth += (letter in "([{") - (letter in ")]}")
        if letter == " " and depth == 0:
            words.append("")
        else:
            words[-1] += letter
    return words[::2] if len(words) > 1 else []


def simplify_operation(lines: list[str], at: int) -> Iterator[list[str]]:
    line = lines[at]
    if line.startswith(" "):
        for start, end in groups(line):
            is_test = line[:start].endswith(("if ", "while "))
            for operand in operands(line[start + 1:end - 1]):
                simpler = f"({operand})" if is_test else operand
                yield lines[:at] + [line[:start] + simpler + line[end:]] + lines[at + 1:]


def drop_unused(lines: list[str]) -> list[str]:
    """Deletes all the helpers and macros that nothing names, as one edit."""
    for at in reversed(range(len(lines))):
        name = re.match(r"(?:#define |\w.*[ &])((?!entry)\w+)\(", lines[at])
        if name and len(re.findall(rf"\b{name[1]}\b", "\n".join(lines))) == 1:
            lines = lines[:at] + lines[end_of_statement(lines, at):]
    return lines


def reduce(text: str, still_fails: Callable[[str], bool]) -> str:
    lines = text.splitlines()
    tried = set()

    def accept(candidate: list[str]) -> bool:
        nonlocal lines
        candidate = drop_unused(candidate)
        joined = "\n".join(candidate) + "\n"
        if candidate == lines or joined in tried:
            return False
        tried.add(joined)
        if not still_fails(joined):
            return False
        lines = candidate
        return True

    def sweep(edit: Edit) -> None:
        """From the entry's end backwards, a whole statement before its parts."""
        for margin in range(0, 24, 2):
            distance = 1
            while distance <= len(lines):
                at = len(lines) - distance
                is_due = len(lines[at]) - len(lines[at].lstrip()) == margin
                below = len(lines) - end_of_statement(lines, at) if is_due else 0
                if is_due and any(accept(candidate) for candidate in edit(lines, at)):
                    distance = below
                distance += 1

    size = len(text) + 1
    while len("".join(lines)) < size:
        size = len("".join(lines))
        for edit in (delete_statement, unwrap_block, delete_statement, simplify_operation):
            sweep(edit)
    return "\n".join(lines) + "\n"
