// Small sums that the pictures share.

export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** A number from 0 to 1 that is fixed for each index. Those of any run of indices are evenly spread. */
export function spread(index, step = 0.6180339887) {
  return ((index + 1) * step) % 1;
}

/** The index below `count` with the least `distance`, or null if none is within `reach`. */
export function nearest(count, distance, reach = Infinity) {
  let [best, least] = [null, reach];
  for (let index = 0; index < count; index++) {
    const each = distance(index);
    if (each < least) [best, least] = [index, each];
  }
  return best;
}

/** Which of so many equal pieces a share falls in, and how far into it. */
export function pieceAt(share, count) {
  const piece = Math.min(Math.floor(share * count), count - 1);
  return [piece, share * count - piece];
}

/** Turn by a `share` of the smaller angle between two headings. */
export function turn(from, to, share) {
  const angle = to - from;
  return from + (angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI))) * share;
}
