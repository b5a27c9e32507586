// Selection, by pointer, keyboard and address.
"use strict";

const slider = /** @type {HTMLInputElement} */ (byId("slider"));

/** @type {View} */
let view = { kind: "summary" };
/** The step that the arrow keys go on from; 0 before the first. */
let stepNumber = 0;

/**
 * What goes with a view: a place in the source, the calls that lead to it, and
 * stretches of the output. If there are none, `gap` may be the line above which
 * they would be.
 * @param {View} view
 * @returns {{place?: Place, calls: Call[], results: Result[], gap?: number}}
 */
function selectionOf(view) {
  /** @param {{line: number}} only */
  const asResult = ({ line }) => ({ line, lastLine: line, pending: null });
  if (view.kind === "source") {
    const key = keyOf(view);
    const own = [statementsBySource, bodiesByCallSite].flatMap((index) => index.get(key) ?? []);
    const statements = inOrder([...own, ...heirsOf(view)]);
    const step = stepsOf(view)[0];
    if (statements.length === 0 && step) {
      return { place: view, calls: [], results: [], gap: lineOfStep(step) };
    }
    const results = statements.length > 0 ? statements : copiedFrom(view).map(asResult);
    return { place: view, calls: [], results };
  }
  if (view.kind === "step") {
    const step = stepAt(view.number);
    const results = resultsOf(step);
    const gap = results.length === 0 ? lineOfStep(step) : undefined;
    return { place: step.from, calls: callsTo(step.from), results, gap };
  }
  if (view.kind === "summary") return { calls: [], results: [] };
  const statements = statementsByLine.get(view.line);
  const origin = (statements ?? commentsByLine.get(view.line))?.[0].from;
  return {
    place: origin ?? copiedByLine.get(view.line)?.from,
    calls: origin ? callsTo(origin) : [],
    results: statements ?? [asResult(view)],
  };
}

let selection = selectionOf(view);

function markSource() {
  const { place, calls } = selection;
  const consumed = view.kind === "step" ? stepAt(view.number).consumes : [];
  const sites = [...calls.map((call) => call.from), ...consumed];
  sourcePane.unmark();
  const shown = sites.filter(({ file }) => file === shownFile);
  sourcePane.mark(shown.map(({ line }) => line), "related");
  if (place?.file === shownFile) sourcePane.mark(linesOf(extentAt(place)), "chosen");
}

function redrawRibbons() {
  const { place, results } = selection;
  drawRibbons(place?.file === shownFile ? extentAt(place) : null, results);
}

function revealSelection() {
  const { place, results, gap } = selection;
  if (place?.file === shownFile) sourcePane.reveal([place.line]);
  outputPane.reveal(view.kind === "line" ? [view.line] : gap ? [gap] : results.flatMap(linesOf));
  redrawRibbons();
}

/** How far the panel was scrolled when each address was left. */
const detailsOffsets = new Map();

/** @param {View} next */
function show(next) {
  detailsOffsets.set(addressOf(view), byId("details").scrollTop);
  view = next;
  selection = selectionOf(view);
  const { place, results, gap } = selection;
  if (place) showFile(place.file);
  markSource();
  outputPane.unmark();
  outputPane.mark(results.flatMap(linesOf), "chosen");
  outputPane.mark(gap ? [gap] : [], "gap");
  revealSelection();
  showDetails(view);

  const upcoming = firstStepOf(view);
  if (upcoming) stepNumber = view.kind === "step" ? upcoming : upcoming - 1;
  slider.value = `${stepNumber}`;
  const total = derivation.steps.length;
  byId("position").textContent =
    view.kind === "step" ? `Step ${view.number} of ${total}` : plural(total, "step");
}

/**
 * Shows a view that Back will return from.
 * @param {View} next
 */
function visit(next) {
  show(next);
  pushAddress(addressOf(next));
}

/**
 * Shows a view in place of the present one.
 * @param {View} next
 */
function switchTo(next) {
  show(next);
  replaceAddress(addressOf(next));
}

/** @param {number} number */
function goToStep(number) {
  const last = derivation.steps.length;
  if (last > 0) switchTo({ kind: "step", number: Math.max(1, Math.min(last, number)) });
}

/**
 * Selects the next statement in the listing in use: from the selection, or else
 * from the top of what is in view.
 * @param {number} direction
 */
function goToLine(direction) {
  const { place, results, gap } = selection;
  const inSource =
    view.kind === "source" ||
    (view.kind === "summary" && document.activeElement === sourcePane.element);
  const pane = inSource ? sourcePane : outputPane;
  const selected = inSource ? place?.file === shownFile && extentAt(place).line : results[0]?.line;
  const start = selected || (inSource || !gap ? pane.topLine() : gap) - (direction > 0 ? 1 : 0);
  for (let line = start + direction; pane.rows[line - 1]; line += direction) {
    const here = { file: shownFile, line };
    const isStop = inSource
      ? extentAt(here).line === line && (isCode(here) || remaindersBySource.has(keyOf(here)))
      : statementsByLine.get(line)?.[0].line === line || remaindersByLine.has(line);
    if (isStop) {
      switchTo(inSource ? { kind: "source", ...here } : { kind: "line", line });
      return;
    }
  }
}

/**
 * Selects another copy of the source line that goes with the selection.
 * @param {number} direction
 */
function goToCopy(direction) {
  const { place, results } = selection;
  const copies = place ? copiesOf(keyOf(place)) : [];
  if (copies.length === 0) return;
  const current =
    view.kind === "source" ? -1 : copies.findIndex((copy) => copy.some((s) => s === results[0]));
  const next = current < 0 ? Math.min(direction, 0) : current + direction;
  switchTo({ kind: "line", line: cyclic(copies, next)[0].line });
}

/** @type {Record<string, () => void>} */
const keyActions = {
  ArrowRight: () => stepNumber < derivation.steps.length && goToStep(stepNumber + 1),
  ArrowLeft: () => goToStep(view.kind === "step" ? stepNumber - 1 : stepNumber),
  ArrowDown: () => goToLine(1),
  ArrowUp: () => goToLine(-1),
  Home: () => goToStep(1),
  End: () => goToStep(Infinity),
  n: () => goToCopy(1),
  p: () => goToCopy(-1),
  Escape: () => visit({ kind: "summary" }),
};

/** @param {KeyboardEvent} event */
function handleKey(event) {
  const { key, target } = event;
  const action = keyActions[key.length === 1 ? key.toLowerCase() : key];
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  const isTaken = [byId("details"), fileChoice].some((owner) => owner === target);
  if (!action || isModified || (isTaken && /Up|Down|Home|End/.test(key))) return;
  event.preventDefault();
  action();
}

/** @param {MouseEvent} event */
function followLink(event) {
  const anchor = event.target instanceof Element && event.target.closest("a");
  if (!anchor || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  visit(viewAt(anchor.hash));
}

function showHeader() {
  const { entries, files } = derivation;
  /** @param {(entry: Entry) => number} count */
  const total = (count) => entries.reduce((sum, entry) => sum + count(entry), 0);
  const removed = total((entry) => entry.transformationsRemoved);
  const left = total((entry) => entry.remainders.length);
  byId("title").textContent = entries.map((entry) => entry.name).join(", ");
  document.title = `${byId("title").textContent} \u2013 symflat explain`;
  byId("totals").append(
    make("span", plural(total((entry) => entry.callsInlined), "call") + " inlined"),
    make("span", plural(removed, "transformation") + " removed"),
    left
      ? make("span.warning", plural(left, "remains", "remain"))
      : make("span.success", "nothing remains"),
  );
  fileChoice.append(...files.map((_, file) => make("option", fileName(file))));
  fileChoice.disabled = files.length === 1;
  slider.max = `${derivation.steps.length}`;
}

function listen() {
  sourcePane.onChoice((line) => visit({ kind: "source", file: shownFile, line }));
  outputPane.onChoice((line) => visit({ kind: "line", line }));
  fileChoice.addEventListener("change", () => {
    showFile(fileChoice.selectedIndex);
    markSource();
    revealSelection();
  });
  slider.addEventListener("input", () => goToStep(slider.valueAsNumber));
  byId("previous").addEventListener("click", keyActions.ArrowLeft);
  byId("next").addEventListener("click", keyActions.ArrowRight);
  byId("show-summary").addEventListener("click", keyActions.Escape);
  addEventListener("keydown", handleKey);
  byId("details").addEventListener("click", followLink);
  onNavigation((next) => {
    show(next);
    byId("details").scrollTop = detailsOffsets.get(addressOf(next)) ?? 0;
  });
  addEventListener("resize", revealSelection);
  addEventListener("scroll", redrawRibbons, { capture: true, passive: true });
}

showHeader();
showFile(0);
showOutput();
listen();
show(viewAt(location.hash));
if (view.kind === "summary") {
  sourcePane.reveal([derivation.entries[0].from.line]);
  outputPane.reveal([derivation.statements[0]?.line]);
}
