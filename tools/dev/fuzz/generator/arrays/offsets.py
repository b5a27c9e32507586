"""Integers that are reflected in a range, and axes that are mirrored one by one."""

from ..model import Lines, Plan, braced
from .draft import Draft, around, helper

REFLECTIONS = ("n - 1 - *x", "n - 1 - *x", "n - *x - 1", "n - *x", "7 - *x",
               "n - (*x + 1)", "n - *x - k")
STEPS = ("*x = *x - k < 0 ? 0 : *x - k;", "if (*x > 0) *x -= 1;", "if (*x + 1 < n) ++*x;",
         "*x += k;", "if (*x < *y) *y = *x;", "if (*x >= n - 1) *x = 0; else *x = k;",
         "*y = *x * 2 + k;", "if (*x == k) *x = *y;", "*x = n - 1 - *x + k;", "*y = *x - *y;",
         "for (int i = 0; i < 3 && *x > k; i++) --*x;", "if (k > *x + *y) *x = *x / 2;",
         "fuzz_plot(*x, k);", "if (*x >= n) *x = 0;", "if (*x != n - 1) *y = 3;",
         "if (*x > *y) { int t = (int)*x; *x = *y; *y = t; }")
# The bodies of helpers that take x by value and return its new value.
BY_VALUE = (["return x < k ? k : x;"], ["if (x < k) x = k;", "return x;"],
            ["if (x > k) return x - 1;", "return k;"],
            ["for (int i = 0; i < 3 && x > k; i++) x--;", "return x;"],
            ["if (x > 0) x--;", "fuzz_plot(x, k);", "return x / 2;"], ["return x;"])


def mirrored_axes(plan: Plan) -> Draft:
    of, count = plan.number, plan.pick((2, 3))
    loop = f"for (i = 0; i < {count}; i++)"
    undo = plan.pick(("sense[i] * (p[i] + t * v[i])", "p[i] * sense[i]", "p[i] + t"))
    body = [f"{of} p[{count}], v[{count}], sense[{count}], t = 0;", "int i;",
            f"{loop} {{ p[i] = at[i]; v[i] = at[i + 3]; }}",
            *braced(loop, ["if (v[i] < 0) { p[i] = -p[i]; v[i] = -v[i]; sense[i] = -1; }",
                           "else sense[i] = 1;"]),
            *braced("do", [f"{loop} if (p[i] + t * v[i] < 1) t += 1;", "t += 1;"],
                    " while (t < 4);"),
            f"{loop} at[i] = {undo};", "return sense[0];"]
    runner = [f"{of} at[6];", f"for (int i = 0; i < 6; i++) at[i] = fuzz_input_{of}();",
              f"fuzz_see({plan.exported('entry')}(at));",
              "for (int i = 0; i < 6; i++) fuzz_see(at[i]);"]
    return Draft([f"{of} *at"], str(of), body, runner)


def by_value(plan: Plan, of: str, value: str) -> Lines:
    """A reflection of `own` that is read back, and not undone by a store."""
    mirror = helper(plan, "mirror", f"{of} n, {of} k, {of} x",
                    ["(void)n; (void)k;", f"return {value.replace('*x', 'x')};"], of)
    move = helper(plan, "move", f"{of} x, {of} k", ["(void)k;", *plan.pick(BY_VALUE)], of)

    def turned(name: str) -> str:
        return plan.pick((f"{mirror}(n, k, {name})", f"({value.replace('*x', name)})"))

    there = [f"own = {turned('own')};", f"own = {move}(own, k);"]
    return plan.pick((
        [*there, f"return {turned('own')};"],
        [*there, f"if (*y > 0) return {turned('own')};", f"return *y + {turned('own')};"],
        [f"if (k > 0) {there[0]}", there[1], f"return k > 0 ? {turned('own')} : own;"],
        [*braced("if (k > 0)", [*there, f"*y = {turned('own')};"]),
         plan.pick(("return own;", "return k;"))],
        [*braced("for (int i = 0; i < 2; i++)", [*there, f"*y = {turned('own')};"]), "return k;"],
        [f"*x = {turned('*x')};", f"*x = {move}(*x, k);", f"*x = {turned('*x')};", "return own;"],
        [f"{of} a = {turned('own')};", f"{of} b = {move}(a, k);", f"return {turned('b')};"],
        [f"return {turned(move + '(' + turned('own') + ', k)')};"],
        [f"return {turned(turned('own'))};"]))


def offsets(plan: Plan) -> Draft:
    if plan.chance(0.1):
        return mirrored_axes(plan)
    of = plan.pick(("int", "int", "int", "long", "unsigned", "unsigned"))
    value = plan.pick(REFLECTIONS)
    flip = helper(plan, "flip", f"{of} n, {of} k, {of} *x",
                  ["(void)n; (void)k;", f"*x = {value};"])
    steps = [s for s in STEPS if of != "unsigned" or "< 0" not in s]
    step = helper(plan, "step", f"{of} n, {of} k, {of} *x, {of} *y",
                  ["(void)n; (void)k; (void)y;",
                   *plan.random.sample(steps, plan.pick((1, 1, 2, 3)))])
    flipped = plan.pick((["x"], ["x"], ["x", "y"], ["&own"]))
    do = [f"{flip}(n, k, {name});" for name in flipped]
    work: Lines = [f"{step}(n, k, {flipped[0]}, y);"]
    if plan.chance(0.15):
        work.append(plan.pick(("n += 1;", "if (k > 2) return own;")))
    body = around(plan, do, work, do, lambda: plan.pick(("k > 0", "n < 2", "*y > 0")))
    if plan.chance(0.2):
        copy = helper(plan, "mirror", f"{of} n, {of} k, {of} *x, {of} *y", [
            f"{of} turned = {value};", f"{step}(n, k, &turned, y);",
            f"return {value.replace('*x', 'turned')};"], of)
        body.append(f"own = {copy}(n, k, &own, y);")
    body += by_value(plan, of, value) if plan.chance(0.5) else ["return own;"]
    runner = [*(f"{of} {name} = fuzz_input_{of}();" for name in "nkxy"), f"fuzz_share_{of}(&x);",
              f"fuzz_see({plan.exported('entry')}(n, k, &x, overlaps ? &x : &y));", "fuzz_see(y);"]
    # To write "n - x - 1" as "n - 1 - x" assumes that n is not the least of its type.
    runner.insert(1, "n |= n < -1000;" if of != "unsigned" else "")
    return Draft([f"{of} n", f"{of} k", f"{of} *x", f"{of} *y"], of,
                 [f"{of} own = *x;", *body], runner, True)
