// The parts that the panel of details is made of.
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

/** @type {(line: number, ...children: Content[]) => HTMLElement} */
const lineLink = (line, ...children) =>
  link({ kind: "line", line }, children.length > 0 ? children : `line ${line}`);

/**
 * "lines 3, 5, 8", as far as the first dozen.
 * @param {number[]} lines
 */
const lineLinks = (lines) => [
  lines.length > 1 ? "lines " : "line ",
  ...lines.slice(0, 12).flatMap((line, i) => [i > 0 && ", ", lineLink(line, `${line}`)]),
  lines.length > 12 && ", \u2026",
];

/** @param {Place} place */
const sourceLink = ({ file, line }) =>
  link({ kind: "source", file, line }, `${fileName(file)}:${line}`);

/** @type {(title: string, ...children: (Content | Content[])[]) => HTMLElement} */
const section = (title, ...children) => make("section", make("h3", title), ...children);

/** @param {...(Content | Content[])} children */
const note = (...children) => make("p.note", ...children);

/** @param {string} code */
const lead = (code) => code !== "" && make("div.quote.lead", snippet(code));

/** @param {Place} place */
const sourceText = (place) =>
  linesOf(extentAt(place))
    .map((line) => derivation.files[place.file].lines[line - 1]?.trim() ?? "")
    .join("\n  ");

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

/**
 * @param {Statement[]} statements
 * @param {Statement} [current]
 */
function statementList(statements, current) {
  return longList("ul.copies", statements, (statement) => {
    const row = lineLink(
      statement.line,
      glyph(pendingIn(statement)),
      snippet(textOf(statement)),
      make("small", `${statement.line}`),
    );
    if (statement === current) row.ariaCurrent = "true";
    return row;
  });
}

/**
 * @param {string} title
 * @param {Statement[]} statements
 */
const statementSection = (title, statements) =>
  statements.length > 0 && section(title, statementList(statements));

/**
 * @param {Statement[][]} copies
 * @param {Statement} [current]
 */
function copySection(copies, current) {
  const statements = copies.flat();
  const few = plural(copies.length, "copy", "copies");
  const all = plural(statements.length, "statement");
  const title =
    statements.length === copies.length ? few
    : copies.length === 1 ? `Became ${all}`
    : `${few}, in ${all}`;
  return copies.length > 0 && section(title, statementList(statements, current));
}

/** @param {Place[]} places */
const placeList = (places) =>
  longList("ul.copies", places, (place) =>
    link(
      { kind: "source", ...place },
      snippet(sourceText(place)),
      make("small", `${fileName(place.file)}:${place.line}`),
    ),
  );

/** @param {Origin} origin */
function originSection(origin, title = "Comes from") {
  const calls = callsTo(origin);
  const names = [entryOf(origin).name, ...calls.map((call) => call.callee)];
  const places = [...calls.map((call) => call.from), origin];
  return section(
    title,
    make("ol.chain", names.map((name, i) => make("li", make("code", name), sourceLink(places[i])))),
    make("div.quote", snippet(sourceText(origin))),
  );
}

/** @param {Transformation | null} transformation */
function transformationSection(transformation, title = "Transformation in force", since = true) {
  if (!transformation) return section(title, note("None."));
  const { matrix, assignment, steps } = transformation;
  const last = steps[steps.length - 1];
  const result = section(
    title,
    matrix && mapPicture(matrix),
    make(
      "p.words",
      make("b", wordsFor(transformation)),
      since && last > 0 && link({ kind: "step", number: last }, `pending since step ${last}`),
    ),
    make("div.quote", snippet(`<P> is ${assignment}`, lawTokens)),
  );
  result.classList.add(tintOf(transformation));
  return result;
}

/** @param {Remainder} remainder */
function remark(remainder) {
  const { from, message, notes } = remainder;
  const lines = linesWith(remainder);
  return make(
    "div.remark",
    make("p", sourceLink(from), ": ", message),
    notes.map((next) => note(sourceLink(next.from), ": ", next.message)),
    lines.length > 0 && note("Flattened ", lineLinks(lines)),
  );
}

/** @param {Remainder[] | undefined} left */
const remainderSection = (left) => (left ? section("Remains", longList("ul", left, remark)) : null);

/**
 * Leads from one copy of a line to the others.
 * @param {Statement[][]} copies
 * @param {number} current
 */
function copyPager(copies, current) {
  /** @type {(index: number, ...children: Content[]) => HTMLElement} */
  const linkTo = (index, ...children) => lineLink(cyclic(copies, index)[0].line, ...children);
  const [previous, next] = [linkTo(current - 1, "previous copy"), linkTo(current + 1, "next copy")];
  [previous.id, next.id] = ["previous-copy", "next-copy"];
  const start = Math.max(0, Math.min(current - 6, copies.length - 12));
  const strip = copies.slice(start, start + 12).map(([first], offset) => {
    const anchor = linkTo(start + offset, glyph(pendingIn(first)));
    anchor.title = anchor.ariaLabel = `Line ${first.line}, ${wordsFor(pendingIn(first))}`;
    if (start + offset === current) anchor.ariaCurrent = "true";
    return anchor;
  });
  const title = make("b", `Copy ${current + 1} of ${copies.length}`);
  return make("nav.pager", title, previous, next, make("div.strip", strip));
}
