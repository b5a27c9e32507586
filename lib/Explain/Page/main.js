// Selection, by pointer, keyboard and address.
"use strict";

const slider = /** @type {HTMLInputElement} */ (byId("slider"));

/** @type {View} */
let view = { kind: "summary" };
/** The step that the arrow keys go on from; 0 before the first. */
let stepNumber = 0;
let redrawRibbons = () => {};

/**
 * The place in the source that is selected, the calls that lead to it, and the
 * statements that go with it.
 * @returns {{place?: {file: number, line: number}, calls: Call[], statements: Statement[]}}
 */
function selected() {
  if (view.kind === "source") {
    const key = keyOf(view);
    const statements = [...(copiesBySource.get(key) ?? []), ...(bodiesByCallSite.get(key) ?? [])];
    return { place: view, calls: [], statements: statements.sort((a, b) => a.line - b.line) };
  }
  const step = view.kind === "step" ? stepAt(view.number) : null;
  const onLine = view.kind === "line" ? statementsByLine.get(view.line) : null;
  const statements = step ? resultsOf(step) : onLine ?? [];
  /** @type {Origin | undefined} */
  const place = (step ?? statements[0])?.from;
  return { place, calls: place ? callsTo(place) : [], statements };
}

/** @param {View} next */
function show(next) {
  view = next;
  const { place, calls, statements } = selected();
  const lines = [...(view.kind === "line" ? [view.line] : []), ...statements.flatMap(linesOf)];
  sourcePane.unmark();
  outputPane.unmark();
  if (place) {
    showFile(place.file);
    const sites = calls.map((call) => call.from).filter((site) => site.file === place.file);
    sourcePane.mark(sites.map((site) => site.line), "related");
    sourcePane.mark([place.line], "chosen");
    sourcePane.reveal([place.line]);
  }
  outputPane.mark(lines, "chosen");
  outputPane.reveal(lines);
  redrawRibbons = () => drawRibbons(place?.file === shownFile ? place.line : 0, statements);
  redrawRibbons();
  showDetails(view);

  // From a line, the next step is the first of its own.
  const [first] = statements[0]?.steps ?? [];
  if (view.kind === "step") stepNumber = view.number;
  else if (view.kind === "line" && first) stepNumber = first - 1;
  slider.value = `${stepNumber}`;
  const total = derivation.steps.length;
  byId("position").textContent =
    view.kind === "step" ? `Step ${view.number} of ${total}` : plural(total, "step");
}

/**
 * Shows a view, and puts it in the address without adding to the history.
 * @param {View} next
 */
function select(next) {
  show(next);
  history.replaceState(null, "", addressOf(next));
}

/** @param {number} number */
function goToStep(number) {
  const last = derivation.steps.length;
  if (last > 0) select({ kind: "step", number: Math.max(1, Math.min(last, number)) });
}

/**
 * Selects the next line that has anything to show, in the listing in use.
 * @param {number} direction
 */
function goToLine(direction) {
  const start = "line" in view ? view.line : selected().statements[0]?.line ?? 0;
  const inSource =
    view.kind === "source" ||
    (view.kind === "summary" && document.activeElement === sourcePane.element);
  const { rows } = inSource ? sourcePane : outputPane;
  for (let line = start + direction; rows[line - 1]; line += direction) {
    const key = keyOf({ file: shownFile, line });
    const hasDetails = inSource
      ? copiesBySource.has(key) || stepsBySource.has(key)
      : statementsByLine.get(line)?.[0].line === line;
    if (hasDetails) {
      select(inSource ? { kind: "source", file: shownFile, line } : { kind: "line", line });
      return;
    }
  }
}

/** @type {Record<string, () => void>} */
const keyActions = {
  ArrowRight: () => goToStep(stepNumber + 1),
  ArrowLeft: () => goToStep(view.kind === "step" ? stepNumber - 1 : stepNumber),
  ArrowDown: () => goToLine(1),
  ArrowUp: () => goToLine(-1),
  Home: () => goToStep(1),
  End: () => goToStep(Infinity),
  Escape: () => select({ kind: "summary" }),
};

/** @param {KeyboardEvent} event */
function handleKey(event) {
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  const scrollsDetails = event.target === byId("details") && /Up|Down/.test(event.key);
  if (isModified || scrollsDetails || event.target === fileChoice || !keyActions[event.key]) return;
  event.preventDefault();
  keyActions[event.key]();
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
  sourcePane.onChoice((line) => select({ kind: "source", file: shownFile, line }));
  outputPane.onChoice((line) => select({ kind: "line", line }));
  fileChoice.addEventListener("change", () => {
    showFile(fileChoice.selectedIndex);
    redrawRibbons();
  });
  slider.addEventListener("input", () => goToStep(slider.valueAsNumber));
  byId("previous").addEventListener("click", keyActions.ArrowLeft);
  byId("next").addEventListener("click", keyActions.ArrowRight);
  byId("show-summary").addEventListener("click", keyActions.Escape);
  addEventListener("keydown", handleKey);
  addEventListener("hashchange", () => show(viewAt(location.hash)));
  addEventListener("resize", () => redrawRibbons());
  addEventListener("scroll", () => redrawRibbons(), { capture: true, passive: true });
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
