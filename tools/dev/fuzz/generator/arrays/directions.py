"""Sides that are known only at run time, and recursive helpers that pass one on."""

from ..model import Plan, braced
from .draft import Draft, helper, small


def directions(plan: Plan) -> Draft:
    node = plan.exported("Node")
    of = plan.pick(("int", "int", "bool", "unsigned", plan.exported("Side")))
    if of == plan.exported("Side"):
        plan.preamble += [f"typedef enum {{ {of}_low, {of}_high }} {of};"]
    plan.preamble += [f"typedef struct {node} {{ struct {node} *kid[2]; long size[2]; }} {node};"]
    other = "!side" if of == "bool" else plan.pick(("!side", "1 - side", "side ^ 1"))
    other = f"({of})({other})"
    steps = [f"b->size[side] += b->size[{other}] / 2 + k;", "if (side) k += 1; else k -= 2;",
             f"b->size[{other}] = side ? b->size[0] : b->size[1];", "if (!side) fuzz_plot(k, 1);",
             "if (side == 1) { if (b->size[0] > 2) return k; }", "k += side ? 3 : -1;",
             f"{{ {node} *up = b->kid[{other}]; if (up) up->size[side] = k; }}",
             "k += (unsigned)(k & 1) < (unsigned)side;", "if (side) k /= (int)side + 1;",
             "if (side && k > 1) k -= 2;", "k += k < 0 || !side ? 1 : (long)sizeof(side);"]
    body = ["b->size[side] += 1;", *plan.random.sample(steps, plan.pick((1, 2, 3)))]
    # A second direction, which may also be a depth.
    if plan.chance(0.3):
        body.append("k += b->size[axis % 2];")
    parameters = f"{node} *b, {of} side, int axis, long k"
    body.append("(void)axis;")
    if plan.chance(0.3):
        leaf = helper(plan, "weigh", f"{node} *b, {of} side", ["return b->size[side];"], "long")
        guard = plan.pick(("", "if (side) "))
        body.append(f"{guard}k += {leaf}(b, {plan.pick(('side', other))});")
    if plan.chance(0.5):
        name = plan.unique("walk")
        passed = plan.pick(("side", "side", other, f"({of})(b->size[0] > 0)"))
        axis = plan.pick(("axis", "!axis", "axis + 1", "(int)side"))
        body.insert(plan.pick((0, 1)),
                    f"if (b->kid[side]) k += {name}(b->kid[side], {passed}, {axis}, k) / 2;")
        plan.preamble += [f"static long {name}({parameters});"] * plan.chance(0.5)
        plan.preamble += braced(f"static long {name}({parameters})", [*body, "return k;"])
    else:
        name = helper(plan, "lean", parameters, [*body, "return k;"], "long")

    def call(side: str) -> str:
        return f"k += {name}(b, {side}, {plan.pick(('0', '1', 'given'))}, k);"

    low, high = f"({of})0", f"({of})1"
    choice = f"({of})({plan.pick(('b->size[0] < k', 'given', 'given > 0 ? 1 : 0'))})"
    step = plan.pick((f"({of})(b->size[1] > k)", other))
    lines = plan.pick((
        [f"{of} side = {choice};", call("side"), call(other)],
        [f"{of} side;", f"if (k > 0) side = {high}; else side = {low};", call("side")],
        [f"{of} side;", f"if (k > 0) side = {high}; else if (k < 0) side = {low}; else return k;",
         call("side")],
        [f"{of} side = {plan.pick((choice, low))};",
         *braced("for (int i = 0; i < 3; i++)", [call("side"), f"side = {step};"])],
        braced(f"for (int side = 0; side < {plan.pick(('2', 'given + 1'))}; side++)",
               [call(f"({of})side"), plan.pick(("k += side;", "if (k > 9) break;"))]),
        ["int side = (int)(k % 11);", "if (side == 2) k = 5; else if (side == 3) k += side;",
         "k += side * 2;", call(low), call(high)],
        [f"{of} side = {choice};", call(low), call(high), "k += side;"]))
    runner = [f"{node} all[7];", f"int given = {small(0, 1)};", "long k = fuzz_input_short();",
              *braced("for (int i = 0; i < 7; i++)", braced("for (int j = 0; j < 2; j++)", [
                  "all[i].kid[j] = i < 3 ? &all[2 * i + j + 1] : 0;",
                  "all[i].size[j] = fuzz_input_short();"])),
              f"fuzz_see({plan.exported('entry')}(all, given, k));",
              "for (int i = 0; i < 7; i++) { fuzz_see(all[i].size[0]); fuzz_see(all[i].size[1]); }"]
    return Draft([f"{node} *b", "int given", "long k"], "long",
                 ["(void)given;", *lines, "return k;"], runner, options=["--specialize=side"])
