// The panel that explains what is selected.
"use strict";

/** How a statement's origin is headed, and what needs saying about it. */
const roles = {
  copy: ["Comes from"],
  declaration: ["Declared at"],
  temporary: ["Needed by", "symflat made this variable; the original does not declare it."],
  "carry-out": [
    "Written out at",
    "This is no copy of a source line. It carries out a transformation that could go no further.",
  ],
};

/** @param {Statement} statement */
function statementDetails(statement) {
  const { line, from, role, folds, steps } = statement;
  const [title, caveat] = roles[role];
  const { copies, current } = siblingsOf(statement);
  // The moves are written once the transformation is no longer pending.
  const carrier = role === "carry-out" && steps.map(stepAt).find((s) => s.law === "carry-out");
  return [
    lead(textOf(statement)),
    caveat ? note(caveat) : null,
    copies.length > 1 && copyPager(copies, current),
    statement === statementsByLine.get(line)?.[0] && remainderSection(remaindersByLine.get(line)),
    originSection(from, title),
    folds.length > 0 && section("Folded into it", placeList(folds)),
    carrier
      ? transformationSection(pendingIn(carrier), "Transformation that was pending")
      : role === "copy" && transformationSection(pendingIn(statement)),
    section(
      "Laws applied",
      steps.length > 0 ? stepList(steps.map(stepAt)) : note("No law changed this statement."),
    ),
    copies.length > 1 && copySection(copies, statement),
  ];
}

/**
 * What became of the function around a place.
 * @param {Place} place
 */
function functionDetails(place) {
  const around = functionAt(place);
  if (!around) return [note("It holds no statement that symflat went through.")];
  /** @param {Place} other */
  const isInside = (other) => other.file === place.file && functionAt(other) === around;
  const name = make("code", around.name);
  const entry = derivation.entries.find(({ from }) => isInside(from));
  if (entry) {
    const fate = entry.rewritten ? "." : ", which is left as it is, with nothing to gain.";
    return [note("It is part of the entry ", name, fate)];
  }
  const calls = derivation.calls.filter(({ body }) =>
    body.lines.some((line) => isInside({ file: body.file, line })),
  );
  const causes = remainders.filter(({ notes }) => notes.some(({ from }) => isInside(from)));
  /** @param {string} fate */
  const helper = (fate) => note("It is part of the helper ", name, `, which ${fate}`);
  const isGone = place.file === 0 && copiedFrom({ file: 0, line: around.lastLine }).length === 0;
  if (calls.length > 0) {
    const sites = [...groupBy(calls, ({ from }) => [keyOf(from)]).values()];
    const often = calls.length > 1 ? `${calls.length} times` : "once";
    return [
      helper(`is inlined ${often}.${isGone ? " Its definition is no longer needed." : ""}`),
      section("Inlined at", placeList(sites.map(([{ from }]) => from))),
    ];
  }
  if (isGone) return [helper("is no longer needed.")];
  return [
    helper("is kept: no call of it is inlined."),
    causes.length > 0
      ? remainderSection(causes)
      : note(
          "A call stays if no transformation needs it inlined (see --inline=all), " +
            "if --keep names it, or if only such calls lead to it.",
        ),
  ];
}

/**
 * A line that symflat wrote without a statement or a comment behind it.
 * @param {number} line
 * @returns {Content | Content[]}
 */
function describeAddition(line) {
  const text = derivation.output[line - 1].trim();
  if (text === "") return "It is empty.";
  if (text.startsWith("//")) return "It is part of a comment that symflat added.";
  if (/^([{}]|else\b|default:|case\b|break;|#\s*e[ln])/.test(text) && !text.includes("if (")) {
    /** @param {number} number */
    const depthOf = (number) => derivation.output[number - 1].search(/\S/);
    const head = derivation.statements.filter((s) => s.line < line).reverse()
      .find((s) => depthOf(s.line) <= depthOf(line) - (text.startsWith("break") ? 1 : 0));
    return head && /^(\} *)?(else +)?(if|for|while|do|switch|case|#)/.test(textOf(head))
      ? ["It belongs to the statement on ", lineLink(head.line), "."]
      : "It opens, divides or ends the statements around it.";
  }
  if (text.startsWith("(void)")) return "symflat added it, as the variable is now unused.";
  return "symflat added it, as it does to check a type or a macro that the flat code relies on.";
}

/** @param {number} line */
function otherLineDetails(line) {
  const text = derivation.output[line - 1].trim();
  const [comment, copied] = [commentsByLine.get(line)?.[0], copiedByLine.get(line)];
  const next = derivation.statements.find((statement) => statement.line > line);
  if (comment?.heading && next) {
    return [
      lead(text),
      note("symflat wrote this comment, for the code from ", lineLink(next.line), " on."),
      originSection(comment.from, "That code comes from"),
      transformationSection(pendingIn(next)),
    ];
  }
  if (!copied) return [lead(text), note(describeAddition(line))];
  return [
    lead(text),
    note("It is the original's own text, from ", sourceLink(copied.from), "."),
    remainderSection(remaindersByLine.get(line)),
    ...(comment ? [] : functionDetails(copied.from)),
  ];
}

/** @param {number} line */
function lineDetails(line) {
  const statements = statementsByLine.get(line);
  return [
    make("h2", `Flattened line ${line}`),
    ...(statements?.flatMap(statementDetails) ?? otherLineDetails(line)),
  ];
}

/**
 * Why a line leaves no code.
 * @param {Place} place
 */
function describeAbsence(place) {
  const key = keyOf(place);
  const own = (stepsBySource.get(key) ?? []).map(({ law }) => law);
  const others = (stepsByConsumed.get(key) ?? []).map(({ law }) => law);
  const isMerged = others.some((law) => law !== "decided-test") ||
    stepsOf(place).some(({ number }) => mergesByStep.has(number));
  const reasons = [
    heirsOf(place).length > 0 ? "It is folded into other statements."
    : own.includes("unroll") ? "The loop is unrolled."
    : own.includes("decided-test") ? "Its test is decided."
    : own.includes("inline") ? "All that its calls do is carried forward, or dropped."
    : isMerged ? "Its moves are carried forward, and not made."
    : own.includes("dead-store") ? "Nothing reads what it stores."
    : !others.includes("decided-test") && "The code around it does without it.",
    others.includes("decided-test") && "Where a decided test skips it, it is dropped.",
  ];
  return ["It leaves no code of its own.", ...reasons].filter(Boolean).join(" ");
}

/** @param {Place} place */
function sourceDetails(place) {
  const key = keyOf(place);
  const { line, lastLine } = extentAt(place);
  const [calls, bodies] = [callsBySite.get(key) ?? [], bodiesByCallSite.get(key) ?? []];
  const [steps, consumers] = [stepsBySource.get(key), stepsByConsumed.get(key)];
  const copied = copiedFrom(place).map((other) => other.line);
  const numbers = line < lastLine ? `lines ${line} to ${lastLine}` : `line ${line}`;
  return [
    make("h2", `${fileName(place.file)}, ${numbers}`),
    lead(sourceText(place)),
    leavesNoCode(place) && note(describeAbsence(place)),
    copied.length > 0 && note("It stands in the flattened file, on ", lineLinks(copied), "."),
    remainderSection(remaindersBySource.get(key)),
    ...(isCode(place) ? [] : functionDetails(place)),
    copySection(copiesOf(key)),
    statementSection("Folded into", heirsOf(place)),
    statementSection("Declarations", statementsFrom(key, "declaration", "temporary")),
    statementSection("Transformation written out here", statementsFrom(key, "carry-out")),
    statementSection(
      `${plural(calls.length, "call")} became ${plural(bodies.length, "statement")}`,
      bodies,
    ),
    steps ? section(plural(steps.length, "step"), stepList(steps)) : null,
    consumers ? section("Merged or dropped by", stepList(consumers)) : null,
  ];
}

/**
 * The transformation that is pending in a step, and what the step makes of it.
 * @param {Step} step
 */
function stepTransformations(step) {
  // Calls are inlined before anything is pending.
  if (step.inlines !== null) return [];
  const merge = mergesByStep.get(step.number)?.[0];
  if (!merge) return [transformationSection(pendingIn(step))];
  /** @param {number} number */
  const name = (number) => (number === step.number ? "this step" : `step ${number}`);
  const [first, last] = [merge.steps[0], merge.steps[merge.steps.length - 1]];
  return [
    transformationSection(pendingIn(merge), `Pending after ${name(last)}`, false),
    transformationSection(pendingIn(step), `Pending before ${name(first)}`),
  ];
}

/** @param {Step} step */
function stepDetails(step) {
  const results = resultsOf(step);
  const gap = results.length === 0 && lineOfStep(step);
  const card = stepCard(step);
  card.classList.add("lead");
  return [
    make("h2", `Step ${step.number}`),
    card,
    gap ? note("It leaves no statement. Its place is marked above ", lineLink(gap), ".") : null,
    ...stepTransformations(step),
    originSection(step.from),
    statementSection("Leads to", results),
  ];
}

/** @param {Entry} entry */
function entrySummary(entry) {
  const removed = [
    `${plural(entry.callsInlined, "call")} inlined`,
    `${plural(entry.transformationsRemoved, "transformation")} removed`,
  ];
  return [
    make("h2", "Summary of ", make("code", entry.name)),
    section(
      "Removed",
      entry.rewritten
        ? make("ul.plain", removed.map((text) => make("li", text)))
        : note("Nothing: it is left as it is."),
    ),
    section(
      "Remains",
      entry.remainders.length === 0 ? note("Nothing.") : longList("ul", entry.remainders, remark),
    ),
    section(
      "Assumes that",
      entry.assumptions.length === 0
        ? note("No assumption was needed.")
        : make("ul.plain", entry.assumptions.map((text) => make("li", text))),
    ),
  ];
}

/**
 * Groups, largest first, each with a link to its first member.
 * @template T
 * @param {Map<string, T[]>} groups
 * @param {(first: T, name: string) => HTMLElement} linkTo
 */
function tally(groups, linkTo) {
  const sorted = [...groups].sort((a, b) => b[1].length - a[1].length);
  return longList("ul.copies", sorted, ([name, members]) => {
    const row = linkTo(members[0], name);
    row.append(make("small", `${members.length}`));
    return row;
  });
}

/** @param {string} [notice] */
function summaryDetails(notice) {
  const { entries, statements, steps } = derivation;
  const frames = groupBy(statements, (statement) => [wordsFor(pendingIn(statement))]);
  const laws = groupBy(steps, (step) => [`${step.law} ${step.equation}`]);
  return [
    notice ? make("p.notice", notice) : null,
    make("p.note.hint", "Select a line on either side, or walk through the steps."),
    ...entries.flatMap(entrySummary),
    frames.size > 0 && section(
      "Statements, by transformation",
      tally(frames, (first, name) =>
        link({ kind: "line", line: first.line }, glyph(pendingIn(first)), make("span", name)),
      ),
    ),
    laws.size > 0 && section(
      "Steps, by law",
      tally(laws, (first) =>
        link(
          { kind: "step", number: first.number },
          make("span", make("b", first.law), make("span.equation", first.equation)),
        ),
      ),
    ),
  ];
}

/** @param {View} view */
function showDetails(view) {
  const parts =
    view.kind === "line" ? lineDetails(view.line)
    : view.kind === "source" ? sourceDetails(view)
    : view.kind === "step" ? stepDetails(stepAt(view.number))
    : summaryDetails(view.notice);
  // A link that leads from copy to copy keeps the focus.
  const focused = document.activeElement?.closest("#details a");
  const list = focused?.closest(".strip, .copies")?.className;
  const successor = focused?.id ? `#${focused.id}` : list && `.${list} [aria-current]`;
  byId("details").replaceChildren(make("div", parts));
  byId("details").scrollTop = 0;
  const next = successor && document.querySelector(successor);
  if (next instanceof HTMLElement) next.focus({ preventScroll: true });
}
