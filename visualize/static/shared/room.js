/** Keeps labels apart: `claim` says whether a box is free, and takes it if so. */
export class Room {
  taken = [];

  claim(x, y, width, height) {
    const free = this.taken.every(
      (box) => 2 * Math.abs(box.x - x) > box.width + width || 2 * Math.abs(box.y - y) > box.height + height,
    );
    if (free) this.taken.push({ x, y, width, height });
    return free;
  }
}
