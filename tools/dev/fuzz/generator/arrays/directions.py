"""Sides that are known only at run time, and recursive helpers that pass one on."""

from ..model import Plan, braced
from .draft import Draft, helper, small


def directions(plan: Plan) -> Draft:
    node = plan.exported("Node")
    of = plan.pick(("int", "int", "bool", "unsigned"))
    plan.preamble += [f"typedef struct {node} {{ struct {node} *kid[2]; long size[2]; }} {node};"]
    other = "!side" if of == "bool" else plan.pick(("!side", "1 - side", "side ^ 1"))
    steps = [f"b->size[side] += b->size[{other}] / 2 + k;", "if (side) k += 1; else k -= 2;",
             f"b->size[{other}] = side ? b->size[0] : b->size[1];", "if (!side) fuzz_plot(k, 1);",
             "if (side == 1) { if (b->size[0] > 2) return k; }", "k += side ? 3 : -1;",
             f"{{ {node} *up = b->kid[{other}]; if (up) up->size[side] = k; }}"]
    body = ["b->size[side] += 1;", *plan.random.sample(steps, plan.pick((1, 2, 3)))]
    parameters = f"{node} *b, {of} side, long k"
    if plan.chance(0.5):
        name = plan.unique("walk")
        passed = plan.pick(("side", "side", other, "b->size[0] > 0"))
        body.insert(plan.pick((0, 1)),
                    f"if (b->kid[side]) k += {name}(b->kid[side], {passed}, k) / 2;")
        plan.preamble += [f"static long {name}({parameters});"] * plan.chance(0.5)
        plan.preamble += braced(f"static long {name}({parameters})", [*body, "return k;"])
    else:
        name = helper(plan, "lean", parameters, [*body, "return k;"], "long")
    call = f"k += {name}(b, %s, k);"
    choice = plan.pick(("b->size[0] < k", "given", "given > 0 ? 1 : 0"))
    lines = plan.pick((
        [f"{of} side = {choice};", call % "side", call % other],
        [f"{of} side;", "if (k > 0) side = 1; else side = 0;", call % "side"],
        [f"{of} side = {choice};", *braced("for (int i = 0; i < 3; i++)",
                                           [call % "side", "side = b->size[1] > k;"])],
        [f"{of} side = {choice};", call % "0", call % "1", "k += side;"]))
    runner = [f"{node} all[7];", f"int given = {small(0, 1)};", "long k = fuzz_input_short();",
              *braced("for (int i = 0; i < 7; i++)", braced("for (int j = 0; j < 2; j++)", [
                  "all[i].kid[j] = i < 3 ? &all[2 * i + j + 1] : 0;",
                  "all[i].size[j] = fuzz_input_short();"])),
              f"fuzz_see({plan.exported('entry')}(all, given, k));",
              "for (int i = 0; i < 7; i++) { fuzz_see(all[i].size[0]); fuzz_see(all[i].size[1]); }"]
    return Draft([f"{node} *b", "int given", "long k"], "long",
                 ["(void)given;", *lines, "return k;"], runner, options=["--specialize=side"])
