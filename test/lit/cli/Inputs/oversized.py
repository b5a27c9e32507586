"""Prints a program that passes one of symflat's limits."""

import sys

kind, size = sys.argv[1], int(sys.argv[2])
print("static void f0(double &x) { x = -x; x += 1; x = -x; }")
if kind == "doubling":
    for i in range(1, size + 1):
        print(f"static void f{i}(double &x) {{ f{i - 1}(x); f{i - 1}(x); }}")
    print(f"void entry(double &x) {{ f{size}(x); }}")
elif kind == "calls":
    for i in range(1, size + 1):
        print(f"static void f{i}(double &x) {{ if (x > {i}) f{i - 1}(x); }}")
    print(f"void entry(double &x) {{ f{size}(x); }}")
else:
    opening, closing = ("{\n", "}\n") if kind == "braces" else ("\n", "")
    tests = "".join(f"if (x > {i}) {opening}" for i in range(size))
    print(f"void entry(double &x) {{ {tests} f0(x); {closing * size} }}")
