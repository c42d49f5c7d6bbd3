// What plotly is too slow to draw. It makes an element of every marker, and redraws them all to move one.

import { html } from "./elements.js";
import { mix } from "./theme.js";

export const SHADES = ["#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"];
const [RING, BLENDS] = [22, 10];

/** Dots on a canvas under a plotly chart, and a ring over it, both placed by the chart's own axes. */
export class Overlay {
  constructor(chart) {
    this.chart = chart;
    this.canvas = html("canvas", { class: "crowd" });
    this.ring = html("div", { class: "ring" });
    for (const { style } of [this.canvas, this.ring])
      Object.assign(style, { position: "absolute", pointerEvents: "none" });
    Object.assign(this.ring.style, {
      width: `${RING}px`,
      height: `${RING}px`,
      border: "2px solid var(--ink)",
      borderRadius: "50%",
    });
  }

  /** Each crowd is `{ x, y, radius, colour }`, where `colour` is one colour, or for each dot its own or a share of SHADES. */
  paint(crowds) {
    const area = this.area();
    if (!area) return;
    const { canvas } = this;
    const pixels = (length) => `${length}px`;
    Object.assign(canvas.style, {
      left: pixels(area.left),
      top: pixels(area.top),
      width: pixels(area.width),
      height: pixels(area.height),
    });
    Object.assign(canvas, { width: area.width * devicePixelRatio, height: area.height * devicePixelRatio });
    area.container.prepend(canvas);
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const { x, y, radius, colour } of crowds) {
      if (!Array.isArray(colour)) pen.fillStyle = colour;
      x.forEach((_, index) => {
        if (Array.isArray(colour))
          pen.fillStyle = PALETTE[Math.round(colour[index] * (PALETTE.length - 1))] ?? colour[index];
        pen.beginPath();
        const [across, down] = area.place(x[index], y[index]);
        pen.arc(across, down, radius, 0, 2 * Math.PI);
        pen.fill();
      });
    }
  }

  /** Put the ring round a point `[x, y]`, or hide it. */
  circle(point) {
    const area = this.area();
    if (!area) return;
    const [x, y] = point ? area.place(...point) : [];
    this.ring.hidden = !(x >= 0 && x <= area.width && y >= 0 && y <= area.height);
    Object.assign(this.ring.style, { left: `${area.left + x - RING / 2}px`, top: `${area.top + y - RING / 2}px` });
    // Under the last layer, which has the hover labels.
    [...area.container.querySelectorAll(":scope > svg")].at(-1).before(this.ring);
  }

  area() {
    const [container, plot] = [".svg-container", ".nsewdrag"].map((name) => this.chart.querySelector(name));
    if (!plot) return null;
    const [left, top, width, height] = ["x", "y", "width", "height"].map((name) => Number(plot.getAttribute(name)));
    const share = ({ type, range: [low, high] }, value) =>
      ((type === "log" ? Math.log10(value) : value) - low) / (high - low);
    const { xaxis, yaxis } = this.chart.layout;
    return {
      container,
      left,
      top,
      width,
      height,
      place: (x, y) => [width * share(xaxis, x), height * (1 - share(yaxis, y))],
    };
  }
}

const PALETTE = SHADES.slice(1).flatMap((shade, index) =>
  Array.from({ length: BLENDS }, (_, step) => mix(SHADES[index], shade, step / (BLENDS - 1))),
);
