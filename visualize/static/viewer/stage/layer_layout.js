// Where the columns of a layered graph go. Many columns are broken into lanes, as text is broken into lines.

// In pixels at the usual text size: above and below a lane's options.
export const [HEAD, FOOT] = [44, 18];
// Beside the lanes, for the nest and the food: so many pixels, but no more than this share of a narrow stage.
const [SIDE, SIDE_SHARE] = [76, 0.13];
const MOST_LANES = 6;
// A column of few options is not spread over the whole height, and no step is much steeper than it is wide.
const [FEWEST_ROWS, STEEPEST] = [3, 2.2];
// More lanes are not worth it once a lane is less than this many columns high.
const LOWEST = 6;

/**
 * In pixels from the top left, with y pointing up. Node 0 is the nest, and the last is the food.
 * A band is a run of columns in one lane that belong to one group, such as a subsystem.
 */
export function layOut(layers, width, height, unit) {
  const side = Math.min(SIDE * unit, SIDE_SHARE * width);
  const rows = Math.max(FEWEST_ROWS, ...layers.map(({ labels }) => labels.length));
  const plans = Array.from({ length: MOST_LANES }, (_, more) => {
    const lanes = breakIntoLanes(layers, more + 1);
    const column = Math.max(1, width - 2 * side) / Math.max(...lanes.map((lane) => lane.length));
    const row = ((height - 8 * unit) / lanes.length - (HEAD + FOOT) * unit) / (rows - 1);
    return { lanes, column, row, merit: Math.min(column, 1.3 * row, ((rows - 1) * row) / LOWEST, 26 * unit) };
  });
  const { lanes, column, row } = plans.reduce((best, plan) => (plan.merit > best.merit ? plan : best));
  const span = (rows - 1) * Math.max(1, Math.min(row, Math.max(STEEPEST * column, 22 * unit)));
  const pitch = span + (HEAD + FOOT) * unit;
  const middleOf = (lane) => -((height - lanes.length * pitch) / 2 + lane * pitch + HEAD * unit + span / 2);
  const columns = lanes.flatMap((each, lane) =>
    each.map((layer, at) => ({ ...layer, lane, x: side + (at + 0.5) * column, y: middleOf(lane) })),
  );
  const options = runsOf(columns, inOneGroup).flatMap((group) =>
    group.flatMap(({ labels, lane, x, y }) => {
      const count = rowsOf(labels, group);
      const step = span / ((rows + count) / 2 - 1);
      return labels.map((label, at) => ({ label, lane, step, x, y: y + (at - (count - 1) / 2) * step }));
    }),
  );
  const beside = ({ lane, x, y }, sign) => ({ lane, x: x + sign * (column / 2 + 0.6 * side), y });
  const byLane = runsOf(columns, (a, b) => a.lane === b.lane);
  const [starts, ends] = [byLane.map((lane) => beside(lane[0], -1)), byLane.map((lane) => beside(lane.at(-1), 1))];
  const bands = runsOf(columns, (a, b) => a.lane === b.lane && inOneGroup(a, b));
  const nodes = [starts[0], ...options, ends.at(-1)];
  return { columns, column, span, options, nodes, bands, starts, ends, nestRadius: Math.max(side / 4, 13 * unit) };
}

/** Where some columns of a group have a last option more, such as "none", the others leave its row empty. */
function rowsOf(labels, group) {
  const alike = group.filter((other) => labels.every((label, at) => label === other.labels[at]));
  return Math.max(...alike.map((other) => other.labels.length));
}

/** Lanes of about equal length. A group stays in one lane if it can. */
function breakIntoLanes(layers, count) {
  const share = Math.ceil(layers.length / count);
  const pieces = runsOf(layers, inOneGroup).flatMap((group) =>
    group.length > share ? group.map((layer) => [layer]) : [group],
  );
  const lanes = [[]];
  for (const piece of pieces) {
    if (lanes.at(-1).length + piece.length / 2 > share && lanes.length < count) lanes.push([]);
    lanes.at(-1).push(...piece);
  }
  return lanes;
}

function inOneGroup(a, b) {
  return Boolean(a.group) && a.group === b.group;
}

function runsOf(items, belongTogether) {
  const runs = [];
  for (const [at, item] of items.entries()) {
    if (at && belongTogether(items[at - 1], item)) runs.at(-1).push(item);
    else runs.push([item]);
  }
  return runs;
}
