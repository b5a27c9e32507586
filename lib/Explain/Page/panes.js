// The two listings, and the ribbons between them.
"use strict";

class Pane {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    /** @type {HTMLElement[]} */
    this.rows = [];
    /** @type {Set<HTMLElement>} */
    this.marked = new Set();
  }

  /**
   * @param {string[]} lines
   * @param {(row: HTMLElement, line: number) => void} decorate
   */
  fill(lines, decorate) {
    this.rows = highlight(lines.join("\n")).map((pieces, index) => {
      const row = make("div.row", make("span.gutter", `${index + 1}`), make("span.text", pieces));
      row.dataset.line = `${index + 1}`;
      decorate(row, index + 1);
      return row;
    });
    this.element.style.setProperty("--digits", `${String(lines.length).length}`);
    this.element.replaceChildren(make("div.rows", this.rows));
  }

  /** @param {(line: number) => void} choose */
  onChoice(choose) {
    this.element.addEventListener("click", ({ target }) => {
      const row = target instanceof Element && target.closest(".row");
      // Dragging over text selects it for copying, and nothing more.
      if (row instanceof HTMLElement && !String(getSelection())) choose(Number(row.dataset.line));
    });
  }

  /**
   * @param {number[]} lines
   * @param {"chosen" | "related"} how
   */
  mark(lines, how) {
    for (const row of lines.map((line) => this.rows[line - 1]).filter(Boolean)) {
      row.classList.add(how);
      this.marked.add(row);
    }
  }

  unmark() {
    for (const row of this.marked) row.classList.remove("chosen", "related");
    this.marked.clear();
  }

  /**
   * Scrolls to the first of some lines, unless one of them is in view.
   * @param {number[]} lines
   */
  reveal(lines) {
    const { scrollTop, clientHeight } = this.element;
    const rows = lines.map((line) => this.rows[line - 1]).filter(Boolean);
    /** @param {HTMLElement} row */
    const isInView = ({ offsetTop, offsetHeight }) =>
      offsetTop >= scrollTop && offsetTop + offsetHeight <= scrollTop + clientHeight;
    if (rows.length > 0 && !rows.some(isInView)) {
      this.element.scrollTop = rows[0].offsetTop - clientHeight * 0.4;
      this.element.scrollLeft = 0;
    }
  }

  /**
   * Where some lines start and end, from the top of the pane.
   * @param {number} first
   * @param {number} last
   */
  extent(first, last) {
    const { scrollTop } = this.element;
    const [start, end] = [this.rows[first - 1], this.rows[last - 1]];
    return [start.offsetTop - scrollTop, end.offsetTop + end.offsetHeight - scrollTop];
  }
}

const sourcePane = new Pane(byId("source"));
const outputPane = new Pane(byId("output"));
const fileChoice = /** @type {HTMLSelectElement} */ (byId("file"));
let shownFile = -1;

/** @param {number} file */
function showFile(file) {
  if (file === shownFile) return;
  shownFile = fileChoice.selectedIndex = file;
  sourcePane.fill(derivation.files[file].lines, (row, line) => {
    const key = keyOf({ file, line });
    const copies = copiesBySource.get(key)?.length ?? 0;
    const isGone = leavesNoCode(key);
    row.classList.toggle("gone", isGone);
    const badge = make("span.badge", copies > 1 && `\u00D7${copies}`, isGone && "\u2205");
    if (copies > 1) badge.title = `${copies} copies`;
    if (isGone) badge.title = "Leaves no code";
    row.children[0].prepend(badge);
  });
}

function showOutput() {
  const { output, statements } = derivation;
  byId("output-size").textContent = plural(output.length, "line");
  // Braces and comments take the colour that the statements around them share.
  let next = 0;
  outputPane.fill(output, (row, line) => {
    while (next < statements.length && statements[next].lastLine < line) ++next;
    if (next === statements.length) return;
    const tint = tintOf(pendingIn(statements[next]));
    const isShared = next > 0 && tint === tintOf(pendingIn(statements[next - 1]));
    if (statements[next].line <= line || isShared) row.classList.add(tint);
  });
}

/**
 * Joins a line of the source to each of some statements.
 * @param {number} line
 * @param {Statement[]} statements
 */
function drawRibbons(line, statements) {
  const canvas = byId("ribbons");
  canvas.replaceChildren();
  if (!sourcePane.rows[line - 1]) return;
  const [width, middle] = [canvas.clientWidth, canvas.clientWidth / 2];
  const [top, bottom] = sourcePane.extent(line, line);
  /** @type {{first: number, last: number, tint: string}[]} */
  const runs = [];
  for (const statement of statements) {
    const [run, tint] = [runs[runs.length - 1], tintOf(pendingIn(statement))];
    const isNear = run?.tint === tint && statement.line <= run.last + 3;
    if (isNear) run.last = statement.lastLine;
    else runs.push({ first: statement.line, last: statement.lastLine, tint });
  }
  /** @param {number} y */
  const clamp = (y) => Math.max(-40, Math.min(canvas.clientHeight + 40, y));
  const outlines = new Map();
  for (const { first, last, tint } of runs) {
    const [start, end] = outputPane.extent(first, last).map(clamp);
    outlines.set(
      `M0 ${top}C${middle} ${top} ${middle} ${start} ${width} ${start}` +
        `V${end}C${middle} ${end} ${middle} ${bottom} 0 ${bottom}Z`,
      tint,
    );
  }
  for (const [d, tint] of outlines) canvas.append(makeSvg("path", { class: tint, d }));
}
