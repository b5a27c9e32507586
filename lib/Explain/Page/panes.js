// The two listings, and the ribbons between them.
"use strict";

/**
 * A line of code, which wraps under its own indentation.
 * @param {Content[]} pieces
 */
function hanging(pieces) {
  const text = make("span.text", pieces);
  const first = document.createTreeWalker(text, NodeFilter.SHOW_TEXT).nextNode();
  const indent = first?.textContent?.match(/^[ \t]+/)?.[0];
  if (!(first instanceof Text) || !indent) return text;
  first.deleteData(0, indent.length);
  text.prepend(make("span.indent", indent));
  const columns = [...indent].reduce((n, blank) => n + (blank === " " ? 1 : 8 - (n % 8)), 0);
  text.style.setProperty("--columns", `${columns}`);
  return text;
}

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
      const row = make("div.row", make("span.gutter", `${index + 1}`), hanging(pieces));
      row.dataset.line = `${index + 1}`;
      decorate(row, index + 1);
      return row;
    });
    this.element.style.setProperty("--digits", `${String(lines.length).length}`);
    this.element.replaceChildren(make("div.rows", this.rows));
  }

  /** @param {(line: number) => void} choose */
  onChoice(choose) {
    let start = { x: 0, y: 0 };
    this.element.addEventListener("mousedown", ({ x, y }) => (start = { x, y }));
    this.element.addEventListener("click", ({ target, x, y }) => {
      const row = target instanceof Element && target.closest(".row");
      // Dragging over text selects it for copying, and nothing more.
      const hasDragged = Math.hypot(x - start.x, y - start.y) > 4 && String(getSelection());
      if (row instanceof HTMLElement && !hasDragged) choose(Number(row.dataset.line));
    });
  }

  /**
   * @param {number[]} lines
   * @param {"chosen" | "related" | "gap"} how
   */
  mark(lines, how) {
    for (const row of lines.map((line) => this.rows[line - 1]).filter(Boolean)) {
      row.classList.add(how);
      this.marked.add(row);
    }
  }

  unmark() {
    for (const row of this.marked) row.classList.remove("chosen", "related", "gap");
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
    }
  }

  /** The first line that is in view. */
  topLine() {
    return this.rows.findIndex((row) => row.offsetTop >= this.element.scrollTop) + 1;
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

/** @type {(row: HTMLElement, kind: string, text: string, title: string) => void} */
function addBadge(row, kind, text, title) {
  const badge = make(`span.badge.${kind}`, text);
  badge.title = title;
  row.children[0].prepend(badge);
}

/** @type {(row: HTMLElement, left?: Remainder[]) => void} */
function markRemainders(row, left) {
  if (left) addBadge(row, "remains", "!", left.map(({ message }) => message).join("\n"));
}

/** @param {number} file */
function showFile(file) {
  if (file === shownFile) return;
  shownFile = fileChoice.selectedIndex = file;
  sourcePane.fill(derivation.files[file].lines, (row, line) => {
    const [key, isGone] = [keyOf({ file, line }), leavesNoCode({ file, line })];
    row.classList.toggle("gone", isGone);
    if (extentAt({ file, line }).line !== line) return;
    const copies = copiesOf(key).length;
    if (copies > 1) addBadge(row, "count", `\u00D7${copies}`, `${copies} copies`);
    if (isGone) addBadge(row, "none", "\u2205", "Leaves no code");
    markRemainders(row, remaindersBySource.get(key));
  });
}

function showOutput() {
  const { output, statements } = derivation;
  byId("output-size").textContent = plural(output.length, "line");
  // Braces and comments take the colour that the statements around them share.
  let next = 0;
  outputPane.fill(output, (row, line) => {
    markRemainders(row, remaindersByLine.get(line));
    while (next < statements.length && statements[next].lastLine < line) ++next;
    if (next === statements.length) return;
    const tint = tintOf(pendingIn(statements[next]));
    const isShared = next > 0 && tint === tintOf(pendingIn(statements[next - 1]));
    if (statements[next].line <= line || isShared) row.classList.add(tint);
  });
}

/**
 * Joins some lines of the source to each of some stretches of the output.
 * @param {Extent | null} source
 * @param {Result[]} statements
 */
function drawRibbons(source, statements) {
  const canvas = byId("ribbons");
  canvas.replaceChildren();
  if (!source || !sourcePane.rows[source.line - 1]) return;
  const [width, middle] = [canvas.clientWidth, canvas.clientWidth / 2];
  const [top, bottom] = sourcePane.extent(source.line, source.lastLine);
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
