// Where in the output each step is, and which step each line leads on to.
"use strict";

/**
 * The line and column of each call that leads to a place, and of the place.
 * @param {Origin} origin
 */
const routeTo = (origin) =>
  [...callsTo(origin).map((call) => call.from), origin].flatMap((at) => [at.line, at.column]);

/**
 * How many numbers two routes share, and by how much the next ones differ.
 * @param {number[]} a
 * @param {number[]} b
 */
function compareRoutes(a, b) {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) ++shared;
  return { shared, difference: (a[shared] ?? 0) - (b[shared] ?? 0) };
}

/**
 * The line above which a step belongs among some statements, by their routes.
 * @param {Step} step
 * @param {Statement[]} candidates
 */
function findGap(step, candidates) {
  const own = routeTo(step.from);
  const routes = candidates.map(({ from }) => routeTo(from));
  const sides = routes.map((route) => compareRoutes(route, own));
  /** @param {number} index */
  const startsCase = (index) => compareRoutes(routes[index], routes[index - 1]).difference < 0;
  let next = 0;
  // The case of the first may be over by then.
  if (sides[0].difference > 0) {
    do ++next;
    while (next < routes.length && !startsCase(next));
    if (next === routes.length) return candidates[0].line;
  }
  const start = next;
  while (sides[next]?.difference < 0 && (next === start || !startsCase(next))) ++next;
  const [above, below] = [sides[next - 1], sides[next]];
  const isNearerBelow =
    next === start ||
    (below?.difference >= 0 &&
      (below.shared - above.shared || -above.difference - below.difference) > 0);
  return isNearerBelow ? candidates[next].line : candidates[next - 1].lastLine + 1;
}

const statementsByEntry = groupBy(derivation.statements, ({ from }) => [entryOf(from)]);

/**
 * The first result of the nearest step of the same entry that has one.
 * @param {Step} step
 * @param {number} direction
 */
function nearestResult(step, direction) {
  const entry = entryOf(step.from);
  for (let number = step.number; stepAt(number); number += direction) {
    if (entryOf(stepAt(number).from) !== entry) break;
    // A call starts with its first result, but may well go on past this step.
    const isEnd = direction < 0 || stepAt(number).inlines === null;
    const [result] = resultsOf(stepAt(number));
    if (result && isEnd) return result;
  }
  return undefined;
}

/**
 * The statements among which a step without a result belongs. All copies of a
 * statement have one route, but each case has its own transformation, and its
 * steps are often together.
 * @param {Step} step
 * @param {Statement[]} all Those of its entry.
 */
function surroundingsOf(step, all) {
  const first = nearestResult(step, -1) ?? all[0];
  const last = nearestResult(step, 1) ?? cyclic(all, -1);
  const [start, end] = [indexOf(first), indexOf(last)].sort((a, b) => a - b);
  const between = derivation.statements.slice(start, end + 1);
  if (step.inlines !== null) return between;
  const result = mergesByStep.get(step.number)?.[0].pending ?? step.pending;
  /** @param {Statement} statement */
  const isInCase = ({ pending }) => pending === result || pending === (step.pending ?? result);
  // Law (e) is reported after the conditional that it is about.
  const subject = statementsFrom(keyOf(step.from), "copy")
    .filter((s) => s.from.call === step.from.call && isInCase(s) && indexOf(s) <= end);
  const choices = [subject.slice(-1), between.filter(isInCase), all.filter(isInCase)];
  return choices.find((some) => some.length > 0) ?? between;
}

/**
 * The first line that a step led to, or else the one above which it would be;
 * 0 if its entry has no statement left.
 * @param {Step} step
 */
function lineOfStep(step) {
  const [result] = resultsOf(step);
  const all = statementsByEntry.get(entryOf(step.from));
  if (result || !all) return result?.line ?? 0;
  return findGap(step, surroundingsOf(step, all));
}

/**
 * The steps on a line of the source, or else those that merge or drop it.
 * @param {Place} place
 */
const stepsOf = (place) =>
  stepsBySource.get(keyOf(place)) ?? stepsByConsumed.get(keyOf(place)) ?? [];

/**
 * The first step of a line of the output, or else the next one after it, which
 * may be one past the last.
 * @param {number} line
 */
function firstStepFrom(line) {
  const own = statementsByLine.get(line)?.flatMap(({ steps }) => steps)[0];
  if (own) return own;
  const above = derivation.statements.filter((s) => s.line < line && s.steps.length > 0).pop();
  const later = derivation.steps.slice(above?.steps[0] ?? 0);
  return later.find((step) => lineOfStep(step) >= line)?.number ?? derivation.steps.length + 1;
}

/**
 * The step from which to walk on, after a view.
 * @param {View} view
 * @returns {number | undefined}
 */
function firstStepOf(view) {
  if (view.kind === "step") return view.number;
  if (view.kind === "line") return firstStepFrom(view.line);
  if (view.kind === "summary") return undefined;
  for (let line = view.line; line <= derivation.files[view.file].lines.length; ++line) {
    const place = { file: view.file, line };
    const [step] = stepsOf(place);
    const statement = statementsBySource.get(keyOf(place))?.[0] ?? heirsOf(place)[0];
    if (step || statement) return step?.number ?? firstStepFrom(statement.line);
  }
  return undefined;
}
