// The derivation, and the questions that the page asks of it.
"use strict";

/** @type {Derivation} */
const derivation = JSON.parse(byId("derivation").textContent ?? "");

/**
 * @template T, K
 * @param {T[]} items
 * @param {(item: T) => K[]} keysOf
 */
function groupBy(items, keysOf) {
  /** @type {Map<K, T[]>} */
  const groups = new Map();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) {
      if (!groups.get(key)?.push(item)) groups.set(key, [item]);
    }
  }
  return groups;
}

/** @param {Extent} extent */
const linesOf = ({ line, lastLine }) =>
  Array.from({ length: lastLine - line + 1 }, (_, offset) => line + offset);

/** For each file, the statement that each line belongs to. One that starts there wins. */
const sourceStatements = derivation.files.map(
  ({ statements }) => new Map(statements.flatMap((s) => linesOf(s).map((line) => [line, s]))),
);

/** @param {Place} place */
const sourceStatementAt = ({ file, line }) => sourceStatements[file].get(line);

/**
 * The lines of the statement at a place, or else its own line.
 * @param {Place} place
 * @returns {Extent}
 */
const extentAt = (place) => sourceStatementAt(place) ?? { line: place.line, lastLine: place.line };

/**
 * All the lines of a statement have one key.
 * @param {Place} place
 */
const keyOf = (place) => `${place.file}:${extentAt(place).line}`;

/** @param {number} number */
const stepAt = (number) => derivation.steps[number - 1];

/** @param {{pending: number | null}} item */
const pendingIn = (item) =>
  item.pending === null ? null : derivation.transformations[item.pending];

/** @param {number} file */
const fileName = (file) => derivation.files[file].name;

/**
 * The calls that lead to a place, outermost first.
 * @param {Origin} origin
 */
function callsTo(origin) {
  const calls = [];
  for (let at = origin; at.call !== null; at = calls[0].from) {
    calls.unshift(derivation.calls[at.call]);
  }
  return calls;
}

/**
 * The entry that a place was reached from.
 * @param {Origin} origin
 */
function entryOf(origin) {
  const outermost = callsTo(origin)[0]?.from ?? origin;
  const above = derivation.entries.filter((entry) => entry.from.line <= outermost.line);
  return above.sort((a, b) => b.from.line - a.from.line)[0] ?? derivation.entries[0];
}

/**
 * The innermost function around a place.
 * @param {Place} place
 */
const functionAt = ({ file, line }) =>
  derivation.files[file].functions.filter((f) => f.line <= line && line <= f.lastLine).pop();

const statementsByLine = groupBy(derivation.statements, linesOf);
const statementsBySource = groupBy(derivation.statements, (s) => [keyOf(s.from)]);
const foldsBySource = groupBy(derivation.statements, (s) => s.folds.map(keyOf));
const bodiesByCallSite = groupBy(derivation.statements, (s) =>
  callsTo(s.from).map((call) => keyOf(call.from)),
);
const bodiesByCall = groupBy(derivation.statements, (s) => callsTo(s.from));
const callsBySite = groupBy(derivation.calls, (call) => [keyOf(call.from)]);
const stepsBySource = groupBy(derivation.steps, (step) => [keyOf(step.from)]);
const stepsByConsumed = groupBy(derivation.steps, (step) =>
  step.consumes.map(keyOf).filter((key) => key !== keyOf(step.from)),
);
const mergesByStep = groupBy(derivation.merges, (merge) => merge.steps);
const commentsByLine = groupBy(derivation.comments, linesOf);

/** Each line of the output that has a source's own text, but no statement. */
const copiedLines = [
  ...derivation.unchanged,
  ...derivation.comments.filter(({ heading }) => !heading),
].flatMap((stretch) =>
  linesOf(stretch).map((line, offset) => ({
    line,
    from: { file: stretch.from.file, line: stretch.from.line + offset },
  })),
);
const copiedByLine = new Map(copiedLines.map((copied) => [copied.line, copied]));
const copiedBySource = groupBy(copiedLines, ({ from }) => [`${from.file}:${from.line}`]);

/** @param {Place} place */
const copiedFrom = ({ file, line }) => copiedBySource.get(`${file}:${line}`) ?? [];

/**
 * The lines of the output that have a remainder. In code that is left as it
 * is, they are its own.
 * @param {Remainder} remainder
 */
const linesWith = ({ lines, from }) =>
  lines.length > 0 ? [...new Set(lines)] : copiedFrom(from).map(({ line }) => line);

const remainders = derivation.entries.flatMap((entry) => entry.remainders);
const remaindersBySource = groupBy(remainders, ({ from }) => [keyOf(from)]);
const remaindersByLine = groupBy(remainders, linesWith);

/**
 * @param {string} key
 * @param {...Statement["role"]} roles
 */
const statementsFrom = (key, ...roles) =>
  statementsBySource.get(key)?.filter(({ role }) => roles.includes(role)) ?? [];

/** @param {Statement} statement */
const textOf = (statement) =>
  linesOf(statement).map((line) => derivation.output[line - 1].trim()).join(" ");

const statementIndexes = new Map(derivation.statements.map((s, index) => [s, index]));

/** @param {Statement} statement */
const indexOf = (statement) => statementIndexes.get(statement) ?? -1;

/**
 * The copies of a source line. One copy may take several statements in a row,
 * as "result = true; break;" for a return does. The rounds of an unrolled loop
 * are in a row too, but start alike, apart from subscripts and numbers.
 * @param {string} key
 */
function copiesOf(key) {
  /** @type {Statement[][]} */
  const copies = [];
  /** @param {Statement} statement */
  const startOf = (statement) => textOf(statement).replace(/\[[^\]]*\]|_\d+|[-+*/]?[=(].*/g, "");
  for (const next of statementsFrom(key, "copy")) {
    const copy = copies[copies.length - 1];
    const last = copy?.[copy.length - 1];
    const goesOn =
      last && indexOf(last) + 1 === indexOf(next) &&
      last.from.call === next.from.call && last.pending === next.pending &&
      startOf(copy[0]) !== startOf(next);
    if (goesOn) copy.push(next);
    else copies.push([next]);
  }
  return copies;
}

/**
 * The copies of the line that a statement is a copy of, and which has it.
 * @param {Statement} statement
 */
function siblingsOf(statement) {
  const copies = statement.role === "copy" ? copiesOf(keyOf(statement.from)) : [];
  return { copies, current: copies.findIndex((copy) => copy.includes(statement)) };
}

/** @type {<T>(items: T[], index: number) => T} */
const cyclic = (items, index) => items[(index + items.length) % items.length];

/**
 * Whether a source line is part of a statement that symflat has gone through.
 * @param {Place} place
 */
const isCode = (place) =>
  sourceStatementAt(place) !== undefined ||
  [statementsBySource, foldsBySource].some((index) => index.has(keyOf(place)));

/**
 * Whether symflat went through a source line and had no need to write it.
 * @param {Place} place
 */
function leavesNoCode(place) {
  const key = keyOf(place);
  return (
    sourceStatementAt(place) !== undefined &&
    statementsFrom(key, "copy", "declaration").length === 0 &&
    !bodiesByCallSite.has(key)
  );
}

/**
 * The statements that have taken in the code of a line, or else its value if it
 * leaves no code.
 * @param {Place} place
 */
function heirsOf(place) {
  const folds = foldsBySource.get(keyOf(place));
  if (!leavesNoCode(place)) return folds ?? [];
  // The moves of a transformation are carried on, and not read.
  if (folds || stepsByConsumed.has(keyOf(place))) return folds ?? [];
  const heirs = (sourceStatementAt(place)?.readers ?? []).flatMap((line) => {
    const key = keyOf({ file: place.file, line });
    return [...statementsFrom(key, "copy"), ...(foldsBySource.get(key) ?? [])];
  });
  return inOrder(heirs);
}

/** @param {Statement[]} statements */
const inOrder = (statements) => [...new Set(statements)].sort((a, b) => indexOf(a) - indexOf(b));

/**
 * The statements that a step led to.
 * @param {Step} step
 */
function resultsOf(step) {
  if (step.inlines !== null) return bodiesByCall.get(derivation.calls[step.inlines]) ?? [];
  const onLines = step.lines.flatMap((line) => statementsByLine.get(line) ?? []);
  return inOrder(onLines.filter(({ steps }) => steps.includes(step.number)));
}

/** The symmetries of the square, each of which has its own colour. */
const symmetries = [
  "0,1,-1,0", "-1,0,0,-1", "0,-1,1,0", "1,0,0,-1", "-1,0,0,1", "0,1,1,0", "0,-1,-1,0",
];

/**
 * The class that colours whatever is under a transformation.
 * @param {Transformation | null} transformation
 */
function tintOf(transformation) {
  if (!transformation) return "tint-none";
  const index = symmetries.indexOf(String(transformation.matrix));
  return index < 0 ? "tint-other" : `tint-${index}`;
}
