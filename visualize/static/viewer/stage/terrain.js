// What lies under the trails of a graph: water and roads, or the cells and walls of a lattice.

import { strokeAll } from "./marks.js";
import { byTint, groupBy, levelOn } from "./pheromones.js";

// How wide each class of road is drawn, against a side street. visualize/figures/street_maps.py has the same.
const ROAD_WIDTHS = [0.6, 1, 1.55, 2.1, 2.6];
// From this many pixels, a road has kerbs and a cell has corners.
const WIDE = 6;

/** `occupied` are the nodes of nests and food, which are never walls. Returns the colour of the ground. */
export function drawLattice(pen, view, map, tints, occupied) {
  const { camera, palette } = view;
  const side = camera.scale;
  const fillCells = (nodes, colour) => {
    pen.fillStyle = colour;
    for (const node of nodes) {
      const [left, top] = [camera.x(map.x[node] - 0.5), camera.y(map.y[node] + 0.5)];
      if (side < 3 * WIDE) pen.fillRect(Math.round(left), Math.round(top), Math.ceil(side), Math.ceil(side));
      else {
        pen.beginPath();
        pen.roundRect(left + side / 50, top + side / 50, 0.96 * side, 0.96 * side, side / 8);
        pen.fill();
      }
    }
  };
  const levels = new Map(tints.map((pheromone) => [pheromone, levelsInCells(map, pheromone)]));
  const levelOf = (pheromone, node) => levels.get(pheromone)[node];
  for (const [colour, cells] of byTint(view, tints, [...map.x.keys()], levelOf, palette.raised, 0.7))
    fillCells(cells, colour);
  fillCells(
    map.walls().filter((node) => !occupied.includes(node)),
    palette.wall,
  );
  const traceFence = ([from, to]) => {
    const [x, y] = [(map.x[from] + map.x[to]) / 2, (map.y[from] + map.y[to]) / 2];
    const [across, up] = [map.y[to] - y, map.x[to] - x];
    pen.moveTo(camera.x(x - across), camera.y(y - up));
    pen.lineTo(camera.x(x + across), camera.y(y + up));
  };
  strokeAll(pen, map.fences(), traceFence, palette.wall, Math.max(1, side / 8));
  return palette.raised;
}

function levelsInCells(map, pheromone) {
  const levels = new Uint8Array(map.x.length);
  for (const edge of map.streets)
    for (const node of map.endsOf(edge)) levels[node] = Math.max(levels[node], levelOn(pheromone, edge));
  return levels;
}

export function drawWater(pen, { camera, palette }, map) {
  pen.fillStyle = palette.water;
  for (const shore of map.water) {
    pen.beginPath();
    for (let at = 0; at < shore.length; at += 2) pen.lineTo(camera.x(shore[at]), camera.y(shore[at + 1]));
    pen.fill();
  }
}

/** A side street is `width` pixels wide. Returns the roads' colour: narrow ones are darker, or they would not show. */
export function drawRoads(pen, view, map, streets, width, tints) {
  const { camera, palette, unit } = view;
  const trace = (edge) => map.trace(pen, camera, edge);
  const isWide = width > WIDE;
  const surface = isWide ? palette.raised : palette.line;
  const classes = [...groupBy(streets, (edge) => map.classes?.[edge] ?? 1)].sort(([a], [b]) => a - b);
  if (isWide)
    for (const [kind, group] of classes) strokeAll(pen, group, trace, palette.line, width * ROAD_WIDTHS[kind] + 2);
  for (const [kind, group] of classes)
    for (const [colour, tinted] of byTint(view, tints, group, levelOn, surface, isWide ? 0.55 : 1))
      strokeAll(pen, tinted, trace, colour, width * ROAD_WIDTHS[kind]);
  const dashes = [3 * unit, 7 * unit];
  strokeAll(pen, map.cutStreets, trace, palette.danger, 1.5 * unit, dashes);
  const traceDue = ({ ends }) => {
    for (const [end, node] of ends.entries())
      pen[end ? "lineTo" : "moveTo"](camera.x(map.x[node]), camera.y(map.y[node]));
  };
  strokeAll(pen, map.due, traceDue, palette.muted, 1.5 * unit, dashes);
  return surface;
}
