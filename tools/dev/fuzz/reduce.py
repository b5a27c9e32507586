"""Shrinks the text of a failing program, for as long as it keeps failing.

The generator writes a statement on each line and parenthesises every operation,
so edits need no parser. An edit that breaks the program fails in another way,
and is dropped. Starting a compiler costs more than compiling a program, so edits
are tried many at a time.
"""

import re
from itertools import accumulate
from typing import Callable, Iterable, Iterator

# The new text of some lines, by their numbers. An empty line is a deleted one.
Edit = dict[int, str]


def end_of_statement(lines: list[str], start: int) -> int:
    depth = 0
    for index in range(start, len(lines)):
        depth += lines[index].count("{") - lines[index].count("}")
        if depth <= 0:
            return index + 1
    return len(lines)


def delete_statement(lines: list[str], at: int) -> Iterator[Edit]:
    if not lines[at].lstrip().startswith(("}", "namespace")):
        yield dict.fromkeys(range(at, end_of_statement(lines, at)), "")


def unwrap_block(lines: list[str], at: int) -> Iterator[Edit]:
    """Puts each branch of a compound statement in the place of the whole."""
    if not re.match(r" +(if |for |while |do |try |\{)", lines[at]):
        return
    end = end_of_statement(lines, at)
    margin = len(lines[at]) - len(lines[at].lstrip())
    edges = [at] + [i for i in range(at + 1, end) if lines[i].startswith(" " * margin + "}")]
    for first, last in zip(edges, edges[1:]):
        yield {i: lines[i][2:] if first < i < last else "" for i in range(at, end)}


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


def simplify_operation(lines: list[str], at: int) -> Iterator[Edit]:
    line = lines[at]
    if line.startswith(" "):
        for start, end in groups(line):
            is_test = line[:start].endswith(("if ", "while "))
            for operand in operands(line[start + 1:end - 1]):
                simpler = f"({operand})" if is_test else operand
                yield {at: line[:start] + simpler + line[end:]}


def drop_unused(lines: list[str]) -> list[str]:
    """Deletes all the helpers and macros that nothing names, as one edit."""
    for at in reversed(range(len(lines))):
        name = re.match(r"(?:#define |\w.*[ &])((?!entry)\w+)\(", lines[at])
        if name and len(re.findall(rf"\b{name[1]}\b", "\n".join(lines))) == 1:
            lines = lines[:at] + lines[end_of_statement(lines, at):]
    return lines


def edited(lines: list[str], edit: Edit) -> list[str]:
    return [edit.get(at, line) for at, line in enumerate(lines)]


def joined(lines: list[str]) -> str:
    return "".join(line + "\n" for line in drop_unused([line for line in lines if line]))


def reduce(text: str, still_fail: Callable[[list[str]], list[bool]]) -> str:
    """`still_fail` says for each of several texts whether it has the fault."""
    verdicts: dict[str, bool] = {}

    def judge(candidates: Iterable[list[str]]) -> list[bool]:
        texts = [joined(lines) for lines in candidates]
        new = [t for t in dict.fromkeys(texts) if t not in verdicts]
        verdicts.update(zip(new, still_fail(new), strict=True))
        return [verdicts[t] for t in texts]

    def absorb(lines: list[str], edits: list[Edit]) -> list[str]:
        """Makes the edits that keep the fault, both alone and together."""
        harmless: list[Edit] = []
        for edit, fails in zip(edits, judge(edited(lines, e) for e in edits)):
            if fails and all(edit.keys().isdisjoint(other) for other in harmless):
                harmless.append(edit)
        while harmless:
            stages = list(accumulate(harmless, edited, initial=lines))
            made = max((n for n, fails in enumerate(judge(stages)) if fails), default=0)
            lines, harmless = stages[made], harmless[made + 1:]
        return lines

    before = ""
    while before != text:
        before = text
        # Whole statements come before their parts.
        for kind, margins in ((delete_statement, range(2, 3)), (unwrap_block, range(99)),
                              (delete_statement, range(99)), (simplify_operation, range(99))):
            lines = text.splitlines()
            due = [at for at, x in enumerate(lines) if len(x) - len(x.lstrip()) in margins]
            text = joined(absorb(lines, [edit for at in due for edit in kind(lines, at)]))
    return text
