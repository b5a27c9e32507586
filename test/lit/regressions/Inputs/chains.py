"""Prints a C program with long runs of case labels, of operands and of early returns."""

labels = " ".join(f"case {3 * i}:" for i in range(300))
operands = " ".join(f"&& (a != b + {3 * i} || b < 0)" for i in range(100))
guards = " ".join(f"if (c < {2 * i}) return c * {i}; c += {i % 2};" for i in range(600))
print(f"""
int printf(const char *, ...);
static int lower(int c) {{ return c | 32; }}
static void mirror(int *x) {{ *x = -*x; }}
int labels(int c) {{ switch (lower(c)) {{ {labels} return 1; }} return 0; }}
int operands(int a, int b) {{ mirror(&a); return a > 0 {operands}; }}
static int first(int c) {{ {guards} return c; }}
int guards(int c) {{ return first(c) + 1; }}
int main(void) {{
  for (int i = 0; i < 1000; ++i)
    printf("%d %d %d\\n", guards(i), labels(i), operands(-i, 2));
}}
""")
