// The panel that explains what is selected.
"use strict";

/**
 * @param {View} view
 * @param {...(Content | Content[])} children
 */
function link(view, ...children) {
  const anchor = make("a", ...children);
  anchor.setAttribute("href", addressOf(view));
  return anchor;
}

/** @param {Origin} origin */
const sourceLink = ({ file, line }) =>
  link({ kind: "source", file, line }, `${fileName(file)}:${line}`);

/** @type {(title: string, ...children: (Content | Content[])[]) => HTMLElement} */
const section = (title, ...children) => make("section", make("h3", title), ...children);

/** @param {string} text */
const note = (text) => make("p.note", text);

/** @param {Statement} statement */
const textOf = (statement) =>
  linesOf(statement).map((line) => derivation.output[line - 1].trim()).join(" ");

/** @param {{file: number, line: number}} place */
const sourceText = ({ file, line }) => derivation.files[file].lines[line - 1]?.trim() ?? "";

/** @param {Transformation | null} transformation */
const wordsFor = (transformation) =>
  transformation?.description.replace(" degrees", "\u00B0") ?? "untransformed";

/**
 * A list that makes its items a batch at a time, as there may be thousands.
 * @template T
 * @param {string} selector
 * @param {T[]} items
 * @param {(item: T) => Content} render
 */
function longList(selector, items, render) {
  const list = make(selector);
  const more = make("button.more");
  const grow = () => {
    const shown = list.childElementCount;
    list.append(...items.slice(shown, shown + 100).map((item) => make("li", render(item))));
    more.textContent = `Show more (${items.length - list.childElementCount} left)`;
    if (list.childElementCount === items.length) more.remove();
  };
  const whole = make("div", list, more);
  more.addEventListener("click", grow);
  grow();
  return whole;
}

/** @param {Step} step */
function stepCard(step) {
  const { number, law, equation } = step;
  const [before, after] = [step.before, step.after].map((side) => snippet(side, lawTokens));
  const card = link(
    { kind: "step", number },
    make("div.law", make("b", law), make("span.equation", equation), make("small", `${number}`)),
    make("div.sides", make("i"), before, make("i", "="), after),
  );
  card.title = step.equation;
  card.classList.add("card", tintOf(pendingIn(step)));
  return card;
}

/** @param {Step[]} steps */
const stepList = (steps) => longList("ol.cards", steps, stepCard);

/** @param {Statement[]} statements */
function statementList(statements) {
  return longList("ul.copies", statements, (statement) =>
    link(
      { kind: "line", line: statement.line },
      glyph(pendingIn(statement)),
      snippet(textOf(statement)),
      make("small", `${statement.line}`),
    ),
  );
}

/** @param {Origin} origin */
function originSection(origin) {
  const calls = callsTo(origin);
  const names = [entryOf(origin).name, ...calls.map((call) => call.callee)];
  const places = [...calls.map((call) => call.from), origin];
  return section(
    "Comes from",
    make("ol.chain", names.map((name, i) => make("li", make("code", name), sourceLink(places[i])))),
    make("div.quote", snippet(sourceText(origin))),
  );
}

/** @param {Transformation | null} transformation */
function transformationSection(transformation) {
  const title = "Transformation in force";
  if (!transformation) return section(title, note("None."));
  const { matrix, assignment, steps } = transformation;
  const last = steps[steps.length - 1];
  const result = section(
    title,
    matrix && mapPicture(matrix),
    make(
      "p.words",
      make("b", wordsFor(transformation)),
      last > 0 && link({ kind: "step", number: last }, `pending since step ${last}`),
    ),
    make("div.quote", snippet(`<P> is ${assignment}`, lawTokens)),
  );
  result.classList.add(tintOf(transformation));
  return result;
}

/** @param {number} line */
function lineDetails(line) {
  const statements = statementsByLine.get(line) ?? [];
  return [
    make("h2", `Flattened line ${line}`),
    statements.length === 0 && note("symflat wrote no statement on this line."),
    ...statements.flatMap((statement) => [
      make("div.quote.lead", snippet(textOf(statement))),
      originSection(statement.from),
      transformationSection(pendingIn(statement)),
      section(
        "Laws applied",
        statement.steps.length > 0
          ? stepList(statement.steps.map(stepAt))
          : note("No law changed this statement."),
      ),
    ]),
  ];
}

/** @param {{file: number, line: number}} place */
function sourceDetails(place) {
  const key = keyOf(place);
  const [copies, bodies] = [copiesBySource.get(key), bodiesByCallSite.get(key)];
  const [calls, steps] = [callsBySite.get(key), stepsBySource.get(key)];
  const absence = leavesNoCode(key)
    ? "It leaves no code of its own."
    : "No flattened statement starts from this line.";
  return [
    make("h2", `${fileName(place.file)}, line ${place.line}`),
    sourceText(place) !== "" && make("div.quote.lead", snippet(sourceText(place))),
    !copies && !bodies && note(absence),
    copies ? section(plural(copies.length, "copy", "copies"), statementList(copies)) : null,
    calls && bodies
      ? section(
          `${plural(calls.length, "call")} became ${plural(bodies.length, "statement")}`,
          statementList(bodies),
        )
      : null,
    steps ? section(plural(steps.length, "step"), stepList(steps)) : null,
  ];
}

/** @param {Step} step */
function stepDetails(step) {
  const results = resultsOf(step);
  const card = stepCard(step);
  card.classList.add("lead");
  return [
    make("h2", `Step ${step.number}`),
    card,
    // Calls are inlined before anything is pending.
    step.inlines === null && transformationSection(pendingIn(step)),
    originSection(step.from),
    results.length > 0 && section("Leads to", statementList(results)),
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
      entry.remainders.length === 0
        ? note("Nothing.")
        : longList("ul.plain", entry.remainders, ({ from, message }) =>
            make("span", sourceLink(from), ": ", message),
          ),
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

function summaryDetails() {
  const { entries, statements, steps } = derivation;
  const frames = groupBy(statements, (statement) => [wordsFor(pendingIn(statement))]);
  const laws = groupBy(steps, (step) => [step.law]);
  return [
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
      tally(laws, (first, name) =>
        link(
          { kind: "step", number: first.number },
          make("span", make("b", name), make("span.equation", first.equation)),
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
    : summaryDetails();
  byId("details").replaceChildren(make("div", parts));
  byId("details").scrollTop = 0;
}
