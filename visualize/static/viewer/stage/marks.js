// What every picture is made of: lines, trails, the nest, food and labels. Sizes are in pixels.

import { shorten } from "../../shared/text.js";
import { mix } from "../../shared/theme.js";

// A path of many crossing lines takes far longer to fill than its parts do.
const LINES_PER_STROKE = 100;
const BERRIES = [
  [0, 0.3],
  [-0.48, 0.3],
  [0.48, 0.3],
  [-0.24, -0.12],
  [0.24, -0.12],
  [0, -0.54],
];

/** Stroke `items`, each of which `trace` adds to the pen's path. */
export function strokeAll(pen, items, trace, colour, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.setLineDash(dashes);
  for (let first = 0; first < items.length; first += LINES_PER_STROKE) {
    pen.beginPath();
    for (const item of items.slice(first, first + LINES_PER_STROKE)) trace(item);
    pen.stroke();
  }
  pen.setLineDash([]);
}

/** A walk's nodes as pairs, from each to the next. */
export function legsOf(walk = []) {
  return walk.slice(1).map((node, at) => [walk[at], node]);
}

export function drawBest(pen, { palette, unit }, items, trace) {
  strokeAll(pen, items, trace, palette.best, 1.6 * unit, [5 * unit, 6 * unit]);
}

export function disc(pen, x, y, radius, fill, rim, rimWidth = 1.5) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (rim) {
    Object.assign(pen, { strokeStyle: rim, lineWidth: rimWidth });
    pen.stroke();
  }
}

export function drawNest(pen, { palette }, x, y, radius) {
  disc(pen, x, y, radius, mix(palette.panel, palette.nest, 0.18), palette.nest, radius / 12);
  pen.save();
  pen.transform(radius, 0, 0, radius, x, y);
  pen.fillStyle = palette.nest;
  pen.fill(new Path2D("M-.72.42C-.45.1-.35-.62 0-.62S.45.1.72.42H.19V.2a.19.19 0 0 0-.38 0V.42Z"));
  pen.restore();
}

/** `left` is the share of the pile that is still there. */
export function drawFood(pen, { palette }, x, y, radius, left = 1) {
  disc(
    pen,
    x,
    y,
    radius,
    mix(palette.panel, palette.food, left ? 0.16 : 0),
    left ? palette.food : palette.edge,
    radius / 12,
  );
  for (const [across, down] of BERRIES.slice(0, Math.ceil(left * BERRIES.length))) {
    disc(pen, x + 0.88 * across * radius, y + 0.88 * down * radius, 0.19 * radius, palette.food);
  }
}

export function setFont(pen, { palette, unit }, size, weight = 400) {
  pen.font = `${weight} ${size * unit}px ${palette.font}`;
}

/** Text with a rim in the background's colour, so that it can be read over anything. */
export function drawLabel(
  pen,
  view,
  text,
  x,
  y,
  { size = 12, weight = 400, colour = "muted", align = "center", rim = 3.5 } = {},
) {
  setFont(pen, view, size, weight);
  Object.assign(pen, { textAlign: align, textBaseline: "middle", lineJoin: "round", lineWidth: rim * view.unit });
  Object.assign(pen, { strokeStyle: view.palette.panel, fillStyle: view.palette[colour] });
  if (rim) pen.strokeText(shorten(text, 28), x, y);
  pen.fillText(shorten(text, 28), x, y);
}

/** Text on a rounded plate. */
export function drawBadge(
  pen,
  view,
  text,
  x,
  y,
  { size = 13, weight = 700, fill = "ink", rim = fill, colour = "panel" } = {},
) {
  setFont(pen, view, size, weight);
  const height = 1.6 * size * view.unit;
  const width = Math.max(height, pen.measureText(shorten(text, 28)).width + 0.6 * height);
  pen.beginPath();
  pen.roundRect(x - width / 2, y - height / 2, width, height, height / 2);
  Object.assign(pen, { fillStyle: view.palette[fill], strokeStyle: view.palette[rim], lineWidth: 1.2 });
  pen.fill();
  pen.stroke();
  drawLabel(pen, view, text, x, y + 0.5, { size, weight, colour, rim: 0 });
}
