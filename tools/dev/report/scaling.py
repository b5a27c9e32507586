"""Measures symflat against input size, and fills in docs/measurements.md."""

import argparse
import tempfile
from pathlib import Path

import usage
from pages import MEASUREMENTS, ROOT, filled, table, write

NLN = ROOT / "examples/nln/nln.cpp"
ROUNDS = {1: 21, 10: 7, 100: 3}


def enlarged(copies: int) -> str:
    """One entry, clip, that calls so many separate copies of the clipper."""
    source = NLN.read_text(encoding="utf-8")
    if copies == 1:
        return source
    start = source.index("bool clip(")
    signature = source[start:source.index("{", start)]
    parts = [source.replace("bool clip(", f"static bool clip{i}(")
             for i in range(copies)]
    return "".join(
        [f"namespace copy{i} {{\n{part}}}\n" for i, part in enumerate(parts)]
        + [f"{signature}{{\n  int visible = 0;\n"]
        + [f"  visible += copy{i}::clip{i}(xleft, ytop, xright, ybottom, "
           "x1, y1, x2, y2);\n" for i in range(copies)]
        + ["  return visible > 0;\n}\n"])


def cost(command: list[str]) -> tuple[float, float]:
    """The CPU time of a command in ms, and its peak memory in MiB."""
    used = usage.measure(command)
    if used.status:
        raise SystemExit(f"{used.messages}error: {' '.join(command)} failed")
    return used.milliseconds, used.mebibytes


def measure(symflat: str, clang: str, copies: int, folder: Path) -> list[str]:
    source, output = folder / "in.cpp", folder / "out.cpp"
    source.write_text(enlarged(copies), encoding="utf-8")
    commands = [[symflat, str(source), "--entry=clip", "-o", str(output)],
                [clang, "-fsyntax-only", str(source)]]
    rounds = [[cost(command) for command in commands]
              for _ in range(ROUNDS[copies])]
    time, memory = min(ours for ours, _ in rounds)
    clang_time, clang_memory = min(theirs for _, theirs in rounds)
    lines = [f"{len(path.read_bytes().splitlines()):,}"
             for path in (source, output)]
    return [f"{copies} × NLN", *lines, f"{time:,.0f}", f"{memory:,.0f}",
            f"{clang_time:,.0f}", f"{clang_memory:,.0f}",
            f"{time / clang_time:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("symflat")
    parser.add_argument("clang")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = [measure(options.symflat, options.clang, copies, Path(folder))
                for copies in ROUNDS]
    header = ["input", "lines in", "lines out", "symflat, ms", "symflat, MiB",
              "clang, ms", "clang, MiB", "time ratio"]
    write({MEASUREMENTS: filled(MEASUREMENTS, {"scaling": table(header, rows)})})


if __name__ == "__main__":
    main()
