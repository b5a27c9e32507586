// Keeps the selection in the address, and so in the browser's history.
"use strict";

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
  const { output, steps, files } = derivation;
  const fields = new URLSearchParams(address.slice(1));
  const [line, number, source, file] = ["line", "step", "source", "file"].map((name) =>
    Number(fields.get(name)),
  );
  if (line - 1 in output) return { kind: "line", line };
  if (number - 1 in steps) return { kind: "step", number };
  if (source - 1 in (files[file]?.lines ?? [])) return { kind: "source", line: source, file };
  if (address === "" || address === "#summary") return { kind: "summary" };
  const range =
    fields.has("line") ? `the flattened file has ${plural(output.length, "line")}`
    : fields.has("step") ? `the derivation has ${plural(steps.length, "step")}`
    : !fields.has("source") ? "an address starts with #line=, #source= or #step="
    : file in files ? `${fileName(file)} has ${plural(files[file].lines.length, "line")}`
    : `the page has ${plural(files.length, "file")}, counted from 0`;
  return { kind: "summary", notice: `Nothing is at ${address}: ${range}.` };
}

/** Safari allows 100 updates in 30 seconds, and a held key repeats far faster. */
const restMilliseconds = 400;
let isResting = false;
/** The address that the present entry of the history is still to get. */
let dueAddress = "";

function writeDueAddress() {
  if (dueAddress) history.replaceState(null, "", dueAddress);
  dueAddress = "";
}

/** @param {string} address */
function replaceAddress(address) {
  dueAddress = address;
  if (isResting) return;
  writeDueAddress();
  isResting = true;
  setTimeout(() => {
    isResting = false;
    if (dueAddress) replaceAddress(dueAddress);
  }, restMilliseconds);
}

/** @param {string} address */
function pushAddress(address) {
  writeDueAddress();
  if (address !== (location.hash || "#summary")) history.pushState(null, "", address);
}

/** @param {(view: View) => void} show Is called when the reader goes to another address. */
function onNavigation(show) {
  addEventListener("popstate", () => {
    dueAddress = "";
    show(viewAt(location.hash));
  });
}
