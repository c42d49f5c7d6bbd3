// What a walker looks like. An explorer is hollow, an experienced ant is solid, and a returning one carries a crumb.

import { mix } from "../../shared/theme.js";
import { resolve } from "./palette.js";

/** @typedef {{ name: string, colour: string, shape: string, size?: number }} Look As in graph_messages.py. */

/** @type {Look[]} By the numbers of the states. */
export const STATE_LOOKS = ["explorer", "experienced", "returning"].map((state) => ({
  name: state,
  colour: state,
  shape: state,
}));
export const STATE_ENTRIES = STATE_LOOKS.map((look) => ({ name: look.name, look }));

const OUTLINES = {
  circle: "M.36 0A.36.36 0 1 0-.36 0A.36.36 0 1 0 .36 0",
  square: "M-.32-.32H.32V.32H-.32Z",
  diamond: "M.45 0L0 .36L-.45 0L0-.36Z",
  triangle: "M.48 0L-.36.36L-.36-.36Z",
  star: "M.5 0L.17.12L.15.48L-.06.2L-.4.29L-.21 0L-.4-.29L-.06-.2L.15-.48L.17-.12Z",
};
// Each part of a body: where its middle is, and half its length and width.
const ANT_BODY = [
  [-0.27, 0.2, 0.145],
  [0.03, 0.12, 0.075],
  [0.25, 0.105, 0.1],
];

/**
 * Draw a walker of length 1 that faces along x. `swing`, from -1 to 1, moves its legs. One that is too small for
 * `detail` is a plain, stout body.
 * @param {Look} look
 */
export function drawWalker(pen, look, palette, swing = 0, detail = true) {
  const [colour, shape] = [resolve(look.colour, palette), look.shape];
  const body = new Path2D(OUTLINES[shape]);
  for (const [x, long, wide] of OUTLINES[shape] ? [] : ANT_BODY) {
    body.moveTo(x + long, 0);
    body.ellipse(x, 0, long, wide, 0, 0, 2 * Math.PI);
  }
  Object.assign(pen, { lineCap: "round", lineJoin: "round", fillStyle: colour });
  Object.assign(pen, { strokeStyle: detail ? palette.panel : colour, lineWidth: detail ? 0.11 : 0.14 });
  pen.stroke(body);
  if (!detail || OUTLINES[shape]) return pen.fill(body);
  Object.assign(pen, { strokeStyle: colour, fillStyle: shape === "explorer" ? palette.panel : colour });
  pen.lineWidth = 0.045;
  pen.stroke(antLimbs(swing));
  pen.fill(body);
  if (shape === "explorer") {
    pen.lineWidth = 0.07;
    pen.stroke(body);
  }
  if (shape === "returning") {
    const crumb = new Path2D("M.3 0L.53-.27L.76 0L.53.27Z");
    Object.assign(pen, { fillStyle: mix(palette.panel, colour, 0.3), lineWidth: 0.055 });
    pen.fill(crumb);
    pen.stroke(crumb);
  }
}

function antLimbs(swing) {
  const limbs = new Path2D();
  for (const side of [-1, 1]) {
    for (const leg of [-1, 0, 1]) {
      const step = 0.07 * swing * side * (leg ? 1 : -1);
      limbs.moveTo(0.03 + 0.03 * leg, 0);
      limbs.lineTo(0.02 + 0.11 * leg + step / 2, 0.17 * side);
      limbs.lineTo(-0.02 + 0.24 * leg + step, 0.29 * side);
    }
    limbs.moveTo(0.3, 0.04 * side);
    limbs.quadraticCurveTo(0.38, 0.17 * side, 0.51, 0.16 * side);
  }
  return limbs;
}
