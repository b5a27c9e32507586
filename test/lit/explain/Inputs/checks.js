// Measurements that page.test takes inside the page.

/** Repeats a key, and counts the updates of the history meanwhile. */
function holdKey(key, times) {
  let updates = 0;
  for (const name of ["pushState", "replaceState"]) {
    const original = history[name].bind(history);
    history[name] = (...all) => (++updates, original(...all));
  }
  const start = performance.now();
  for (let i = 0; i < times; ++i) dispatchEvent(new KeyboardEvent("keydown", { key }));
  return updates <= 1 + (performance.now() - start) / 300 ? "within the limit" : updates;
}

/** How many lines reach past the right edge of their listing. */
function cutLines() {
  const range = document.createRange();
  return [...document.querySelectorAll(".text")].filter((text) => {
    range.selectNodeContents(text);
    const edge = text.closest(".code").getBoundingClientRect().right;
    return text.scrollWidth > text.clientWidth || range.getBoundingClientRect().right > edge;
  }).length;
}

function isSelectionInView() {
  return [...document.querySelectorAll(".code")].every((pane) => {
    const [row, frame] = [pane.querySelector(".chosen"), pane].map((e) => e.getBoundingClientRect());
    return row.top >= frame.top && row.bottom <= frame.bottom;
  });
}

/** The kinds of text whose contrast is under 4.5 to 1, as WCAG defines that. */
function faintText() {
  const luminance = (colour) => {
    const [r, g, b] = colour.match(/[\d.]+/g).map((v) => (colour.startsWith("rgb") ? v / 255 : +v))
      .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  // Each colour of a transformation is also used for text, in the panel.
  for (let i = 0; i < 7; ++i) byId("details").append(make(`span.pending.tint-${i}`, "P"));
  const faint = new Set();
  for (const element of document.querySelectorAll("body :not(script, option)")) {
    if (![...element.childNodes].some((node) => node instanceof Text && node.data.trim())) continue;
    let ground = element;
    while (getComputedStyle(ground).backgroundColor === "rgba(0, 0, 0, 0)") ground = ground.parentElement;
    const style = getComputedStyle(element);
    const [a, b] = [style.color, getComputedStyle(ground).backgroundColor].map(luminance);
    if (Math.max(a / b, b / a) < 4.5 || style.opacity < 1) {
      faint.add(`${element.getAttribute("class")} on ${ground.className || ground.id}`);
    }
  }
  return [...faint];
}

/** Opens every view. Lists those that say nothing, and steps that mark nothing. */
function silentViews() {
  const views = [
    ...derivation.output.map((_, i) => ({ kind: "line", line: i + 1 })),
    ...derivation.files.flatMap(({ lines }, file) => lines.map((_, i) => ({ kind: "source", file, line: i + 1 }))),
    ...derivation.steps.map(({ number }) => ({ kind: "step", number })),
  ];
  return views.filter((next) => {
    show(next);
    const isMarked = next.kind !== "step" || document.querySelector("#output :is(.chosen, .gap)");
    return !isMarked || !document.querySelector("#details :is(.note, section)");
  });
}

/** The steps that make a transformation, and are not marked just above its first statement. */
function misplacedMerges() {
  return derivation.merges.flatMap(({ steps, pending }) => {
    const first = derivation.statements.find((s) => pending !== null && s.pending === pending);
    if (!first) return [];
    show({ kind: "step", number: steps[0] });
    const marked = +document.querySelector("#output :is(.gap, .chosen)").dataset.line;
    return derivation.statements.find(({ line }) => line >= marked) === first ? [] : [steps[0]];
  });
}
