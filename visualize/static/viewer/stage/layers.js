// The picture of a design problem: a column for each decision, and a node for each of its options.

import { formatNumber } from "../../shared/text.js";
import { mix } from "../../shared/theme.js";
import { FOOT, HEAD, layOut } from "./layer_layout.js";
import { disc, drawBadge, drawBest, drawFood, drawLabel, drawNest, legsOf, setFont, strokeAll } from "./marks.js";
import { clamp, pieceAt } from "./numbers.js";
import { drawTrail, TRAIL_LEVELS } from "./pheromones.js";
import { STATE_ENTRIES } from "./shapes.js";
import { Walkers } from "./walkers.js";

// What stands for an option called "none" where the word has no room.
const NONE = { word: "none", sign: "∅" };
const PLAIN_PLATE = { size: 11, weight: 400, fill: "panel", rim: "edge", colour: "ink" };
const STRENGTHS = 4;

export class LayerPicture {
  walkers = new Walkers({ keepsUp: true });
  links = [];
  // The design that is shown: its nodes, and what it holds at each.
  walk = [];
  choices = [];
  /** @type {string[]} */
  regionColours = [];
  // The names along the design that is shown. Ants gather just there, so these are drawn over them.
  /** @type {[label: string, x: number, y: number][]} */
  plates = [];

  /** Each region's trail then has its own colour, and its own track beside the others, as on a metro map. */
  showRegions(colours) {
    this.regionColours = colours;
  }

  showDesign({ walk, choices }) {
    this.walk = walk;
    this.choices = choices;
  }

  update(frame) {
    if (frame.map) {
      this.map = frame.map;
      this.hasNone = this.map.layers.some(({ labels }) => labels.includes(NONE.word));
    }
    this.links = frame.links ?? [];
    this.walkers.add(frame);
  }

  get legend() {
    const colours = this.regionColours;
    return [
      ...STATE_ENTRIES,
      colours.length ? { name: "trails", colours } : { name: "pheromone", colour: "trail" },
      { name: "design shown" },
      ...(this.hasNone ? [{ name: NONE.word, sign: NONE.sign }] : []),
    ];
  }

  get lineCount() {
    return this.links.length;
  }

  frame({ width, height, unit }) {
    const size = `${width} ${height} ${unit}`;
    if (size !== this.size) {
      this.size = size;
      this.layout = layOut(this.map.layers, width, height, unit);
    }
    return { x: [0, width], y: [-height, 0], margins: [0, 0, 0, 0] };
  }

  advance(seconds, playback) {
    return this.walkers.advance(seconds, 1 / clamp(0.45 * this.map.layers.length, 5, 60), playback);
  }

  /** The stretches from one node to the next: two if the way leaves the end of a lane and enters the next. */
  stretches(from, to) {
    const { nodes, starts, ends } = this.layout;
    const [start, end] = [nodes[from], nodes[to]];
    return start.lane === end.lane
      ? [[start, end]]
      : [
          [start, ends[start.lane]],
          [starts[end.lane], end],
        ];
  }

  /** How wide a region's track is, in pixels. */
  trackWidth({ camera, unit }) {
    const rows = this.layout.options.reduce((least, { step }) => Math.min(least, step), Infinity) * camera.zoom;
    return Math.min(0.62 * rows, 0.9 * this.layout.column * camera.zoom, 60 * unit) / this.regionColours.length;
  }

  /** How far below its nodes a region's track runs. */
  offset(region, trackWidth) {
    return region === null ? 0 : (region - (this.regionColours.length - 1) / 2) * trackWidth;
  }

  /** The weaker links of all regions go under the stronger. */
  paintRegions(pen, view, traceAt) {
    const width = this.trackWidth(view);
    const strokes = Array.from({ length: STRENGTHS }, () => this.regionColours.map(() => []));
    for (const link of this.links) strokes[Math.ceil((link[2] / TRAIL_LEVELS) * STRENGTHS) - 1][link[3]].push(link);
    strokes.forEach((byRegion, step) => {
      const strength = (step + 1) / STRENGTHS;
      byRegion.forEach((links, region) => {
        const colour = mix(view.palette.page, this.regionColours[region], strength);
        strokeAll(pen, links, traceAt(this.offset(region, width)), colour, clamp(width, 1, 10) * (0.3 + strength));
      });
    });
  }

  paintBackdrop(pen, view) {
    const { camera, palette, unit } = view;
    const column = this.layout.column * camera.zoom;
    const traceAt =
      (down) =>
      ([from, to]) => {
        for (const stretch of this.stretches(from, to)) {
          const [start, end] = [0, 1].map((share) => alongCurve(camera, stretch, share));
          const third = (end.x - start.x) / 3;
          pen.moveTo(start.x, start.y + down);
          pen.bezierCurveTo(start.x + third, start.y + down, end.x - third, end.y + down, end.x, end.y + down);
        }
      };
    const trace = traceAt(0);
    this.paintHeadings(pen, view, column);
    if (this.regionColours.length) this.paintRegions(pen, view, traceAt);
    else drawTrail(pen, view, this.links, trace, clamp(column / 2.2, 6, 20 * unit), { surface: palette.page });
    drawBest(pen, view, legsOf(this.walk), trace);
    this.paintOptions(pen, view, column);
    const { hidden } = this.map;
    if (hidden)
      drawLabel(pen, view, `${formatNumber(hidden)} more decisions`, camera.width - 8, camera.height - 8 * unit, {
        align: "right",
      });
  }

  /** Each is its name where that has room, and otherwise a dot. */
  paintOptions(pen, view, column) {
    const { camera, palette, unit } = view;
    const chosen = new Map(this.choices.map((choice, layer) => [this.walk[layer + 1] - 1, choice]));
    const widthOf = (text) => Math.max(18 * unit, pen.measureText(text).width + 10 * unit);
    this.plates = [];
    for (const [at, option] of this.layout.options.entries()) {
      const [x, y, isChosen] = [camera.x(option.x), camera.y(option.y), chosen.has(at)];
      if (!camera.sees(x, y)) continue;
      setFont(pen, view, 11);
      const name = chosen.get(at) ?? option.label;
      const label = name === NONE.word && column < 1.5 * widthOf(name) ? NONE.sign : name;
      // Plates that would hide most of the trails are kept for what the design that is shown has in it.
      const [across, down] = [column / widthOf(label), (option.step * camera.zoom) / (18 * unit)];
      const hasRoom = across > 1.15 && down > 1 && across * down > 2.6;
      if (isChosen && (hasRoom || (across > 1 && name !== NONE.word))) this.plates.push([label, x, y]);
      else if (hasRoom) drawBadge(pen, view, label, x, y, PLAIN_PLATE);
      else if (label === NONE.sign && column > 9 * unit)
        drawLabel(pen, view, label, x, y, { size: 10, weight: isChosen ? 700 : 400, colour: "ink", rim: 2.5 });
      else {
        const [fill, rim] = isChosen ? [palette.ink, palette.ink] : [palette.panel, palette.wall];
        disc(pen, x, y, clamp(column / 6, 1.5, 3.5 * unit), fill, rim, 1);
      }
    }
  }

  /** The bands, and the names that have room. */
  paintHeadings(pen, view, column) {
    const { camera, palette, unit } = view;
    const { bands, columns, span } = this.layout;
    const topOf = ({ y }) => camera.y(y + span / 2) - (HEAD - 4) * unit;
    const widthOf = (text, size, weight) => {
      setFont(pen, view, size, weight);
      return pen.measureText(text).width + 6;
    };
    pen.fillStyle = palette.page;
    for (const band of bands) {
      const height = span * camera.zoom + (HEAD + FOOT - 6) * unit;
      pen.beginPath();
      pen.roundRect(camera.x(band[0].x) - column / 2 + 1.5, topOf(band[0]), band.length * column - 3, height, 6 * unit);
      pen.fill();
    }
    let written = {};
    for (const band of bands) {
      const [name, x] = [band[0].group || band[0].name, camera.x((band[0].x + band.at(-1).x) / 2)];
      const half = widthOf(name, 12, 700) / 2;
      if (written.lane === band[0].lane && x - half < written.right) continue;
      drawLabel(pen, view, name, x, topOf(band[0]) + 10 * unit, { size: 12, weight: 700, colour: "ink", rim: 0 });
      written = { lane: band[0].lane, right: x + half };
    }
    const ownNames = columns.map(({ name, group }) => (group ? name.replace(group, "").replace(/^[\s.:_-]+/, "") : ""));
    if (ownNames.some((name) => 1.2 * widthOf(name, 11) > column)) return;
    for (const [at, each] of columns.entries())
      drawLabel(pen, view, ownNames[at], camera.x(each.x), topOf(each) + 23 * unit, { size: 11, rim: 0 });
  }

  paint(pen, view) {
    const { camera, unit } = view;
    const { nodes, column, span, nestRadius } = this.layout;
    // In a low lane, ants of the usual size would hide the trails.
    const length = clamp(
      Math.min(Math.max(0.75 * column * camera.zoom, 17 * unit), (span * camera.zoom) / 4),
      12 * unit,
      23 * unit,
    );
    const track = this.trackWidth(view);
    this.walkers.paint(pen, view, length, (walk, share, region) => {
      const [leg, part] = pieceAt(share, walk.length - 1);
      const stretches = this.stretches(walk[leg], walk[leg + 1]);
      const [stretch, along] = pieceAt(part, stretches.length);
      const { x, y } = alongCurve(camera, stretches[stretch], along);
      return { x, y: y + this.offset(region, track) };
    });
    for (const plate of this.plates) drawBadge(pen, view, ...plate, { size: 11 });
    for (const [node, draw, name] of [
      [nodes[0], drawNest, "nest"],
      [nodes.at(-1), drawFood, "food"],
    ]) {
      const [x, y, below] = [camera.x(node.x), camera.y(node.y), nestRadius + 11 * unit];
      draw(pen, view, x, y, nestRadius);
      const side = y + below + 10 * unit < camera.height ? 1 : -1;
      drawLabel(pen, view, name, x, y + side * below, { size: 13, weight: 700, colour: "ink" });
    }
  }
}

/** The pixel a `share` of the way along a curve that leaves and arrives level. */
function alongCurve(camera, stretch, share) {
  const [start, end] = stretch;
  const rise = share * share * (3 - 2 * share);
  return { x: camera.x(start.x + (end.x - start.x) * share), y: camera.y(start.y + (end.y - start.y) * rise) };
}
