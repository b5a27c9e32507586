// Draws what a planar transformation does to the axes, and to a letter F.
"use strict";

const identity = [1, 0, 0, 1];

/** An F is like none of its rotations and reflections. */
const letterF = "M7 7V29H23V24H12V20.5H20V15.5H12V7Z";

/**
 * SVG's y axis points down, and the plane's points up.
 * @param {number[]} matrix
 */
const asSvgTransform = ([xx, xy, yx, yy]) => `matrix(${xx} ${-yx} ${xy} ${-yy} 0 0)`;

/**
 * @param {number[]} matrix
 * @param {string} caption
 */
function axesPicture(matrix, caption) {
  const [xx, xy, yx, yy] = matrix;
  /** @type {(name: string, x: number, y: number) => Node} */
  const label = (name, x, y) => makeSvg("text", { x: 45 * x, y: -45 * y }, name);
  const picture = makeSvg(
    "svg",
    { viewBox: "-52 -52 104 104", role: "img", "aria-label": caption },
    makeSvg("path", { class: "grid", d: "M-37 0H37M0 -37V37" }),
    makeSvg(
      "g",
      { transform: asSvgTransform(matrix) },
      makeSvg("path", { class: "letter", d: letterF }),
      makeSvg("path", { class: "axis", d: "M0 37V0H37M32 -3.5L37 0L32 3.5M-3.5 32L0 37L3.5 32" }),
    ),
    label("x", xx, yx),
    label("y", xy, yy),
  );
  return make("figure", picture, make("figcaption", caption));
}

/** @param {number[]} matrix */
function mapPicture(matrix) {
  const stored = axesPicture(identity, "as stored");
  stored.classList.add("tint-none");
  const seen = axesPicture(matrix, "as the original sees it");
  return make("div.map", stored, make("span.arrow", "\u27F6"), seen);
}

/**
 * The letter alone, to stand in a line of text.
 * @param {Transformation | null} transformation
 */
function glyph(transformation) {
  const matrix = transformation ? transformation.matrix : identity;
  const shape = matrix
    ? makeSvg("path", { d: letterF, transform: `${asSvgTransform(matrix)} translate(-15 -18)` })
    : makeSvg("circle", { r: 6 });
  const attributes = { viewBox: "-16 -16 32 32", "aria-hidden": "true" };
  return makeSvg("svg", { class: `glyph ${tintOf(transformation)}`, ...attributes }, shape);
}
