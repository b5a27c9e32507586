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

/** @param {{file: number, line: number}} place */
const keyOf = (place) => `${place.file}:${place.line}`;

/** @param {Call} call */
const keysOfBody = ({ body: { file, lines } }) => lines.map((line) => keyOf({ file, line }));

/** @param {number} number */
const stepAt = (number) => derivation.steps[number - 1];

/** @param {{pending: number | null}} item */
const pendingIn = (item) =>
  item.pending === null ? null : derivation.transformations[item.pending];

/** @param {number} file */
const fileName = (file) => derivation.files[file].path.replace(/.*\//, "");

/** @param {Statement} statement */
const linesOf = ({ line, lastLine }) =>
  Array.from({ length: lastLine - line + 1 }, (_, offset) => line + offset);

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

const statementsByLine = groupBy(derivation.statements, linesOf);
const copiesBySource = groupBy(derivation.statements, (s) => [keyOf(s.from)]);
const bodiesByCallSite = groupBy(derivation.statements, (s) =>
  callsTo(s.from).map((call) => keyOf(call.from)),
);
const bodiesByCall = groupBy(derivation.statements, (s) => callsTo(s.from));
const stepsBySource = groupBy(derivation.steps, (step) => {
  // One step merges all the moves of a helper that leaves no code.
  const call = callsTo(step.from).pop();
  const body = call && !bodiesByCall.has(call) && step.law === "(b)" ? keysOfBody(call) : [];
  return [keyOf(step.from), ...body];
});
const callsByBody = groupBy(derivation.calls, keysOfBody);
const callsBySite = groupBy(derivation.calls, (call) => [keyOf(call.from)]);

/**
 * Whether symflat went through a source line and had no need to write it.
 * @param {string} key
 */
const leavesNoCode = (key) =>
  !copiesBySource.has(key) &&
  !bodiesByCallSite.has(key) &&
  (stepsBySource.has(key) || callsByBody.has(key));

/**
 * The statements that a step led to.
 * @param {Step} step
 */
function resultsOf(step) {
  if (step.inlines !== null) return bodiesByCall.get(derivation.calls[step.inlines]) ?? [];
  return step.lines.flatMap((line) => statementsByLine.get(line) ?? []);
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

/** @param {View} view */
function addressOf(view) {
  switch (view.kind) {
    case "line": return `#line=${view.line}`;
    case "step": return `#step=${view.number}`;
    case "source": return `#source=${view.line}` + (view.file ? `&file=${view.file}` : "");
    default: return "#summary";
  }
}

/**
 * @param {string} address
 * @returns {View}
 */
function viewAt(address) {
  const fields = new URLSearchParams(address.slice(1));
  const [line, number, source, file] = ["line", "step", "source", "file"].map((name) =>
    Number(fields.get(name)),
  );
  if (line - 1 in derivation.output) return { kind: "line", line };
  if (stepAt(number)) return { kind: "step", number };
  if (source - 1 in (derivation.files[file]?.lines ?? [])) {
    return { kind: "source", line: source, file };
  }
  return { kind: "summary" };
}
