// The mouse, fingers and keyboard on a stage: panning, zooming, and using the tool in hand.

import { disc, strokeAll } from "./marks.js";
import { clamp } from "./numbers.js";

// In pixels: how far a press may wander and still be a click, how near a tool must be, and a step of the arrow keys.
const [CLICK, REACH, KEY_STEP] = [5, 28, 16];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// The arms of the keyboard's pointer.
const CROSS = [
  [14, 0],
  [0, 14],
];
const ZOOM_KEYS = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };

/**
 * `toolInHand()` gives an object with any of these. Each gets a spot: `{ picture, pixel, point, reach, pixelReach }`.
 *   click(spot)
 *   grab(spot), drop(held, spot): a drag, or two clicks. `grab` gives null where there is nothing to take.
 *   brush(spots, begins): every place that a drag passes.
 */
export class Gestures {
  pointers = new Map();
  held = null;

  constructor(stage, toolInHand = () => ({})) {
    this.stage = stage;
    this.camera = stage.camera;
    this.toolInHand = toolInHand;
    const listen = (type, handle) => {
      const listener = (event) => {
        handle(event, { x: event.offsetX, y: event.offsetY });
        stage.isOld ||= type !== "pointermove" || Boolean(this.held);
      };
      stage.canvas.addEventListener(type, listener, { passive: false });
    };
    listen("pointerdown", (event, pixel) => this.press(event, pixel));
    listen("pointermove", (event, pixel) => this.move(event, pixel));
    listen("pointerup", (event, pixel) => this.release(event, pixel));
    listen("pointercancel", (event) => this.pointers.delete(event.pointerId));
    listen("keydown", (event) => this.key(event));
    listen("blur", () => this.letGo());
    listen("wheel", (event, pixel) => {
      event.preventDefault();
      this.camera.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), pixel);
    });
    stage.paintOver = (pen, view) => this.paint(pen, view);
  }

  spot(pixel, pixelReach = REACH) {
    return {
      picture: this.stage.picture,
      pixel,
      point: this.camera.unproject(pixel),
      pixelReach,
      reach: pixelReach / this.camera.scale,
    };
  }

  letGo() {
    [this.held, this.byKeyboard] = [null, false];
  }

  press(event, pixel) {
    const tool = event.button === 0 && !this.pointers.size ? this.toolInHand() : {};
    this.stage.canvas.setPointerCapture(event.pointerId);
    const grabbed = !this.held && this.grab(tool, this.spot(pixel));
    this.pointers.set(event.pointerId, { tool, grabbed, start: pixel, last: pixel });
    [this.pointer, this.byKeyboard] = [pixel, false];
    tool.brush?.([this.spot(pixel)], true);
  }

  grab(tool, spot) {
    const thing = tool.grab?.(spot) ?? null;
    this.held = thing === null ? null : { thing, tool, from: spot.point };
    return thing !== null;
  }

  move(event, pixel) {
    const press = this.pointers.get(event.pointerId);
    if (!this.byKeyboard) this.pointer = pixel;
    if (!press) return;
    const other = [...this.pointers.values()].find((each) => each !== press);
    press.dragged ||= Boolean(other) || distance(press.start, pixel) > CLICK;
    if (!press.dragged) return;
    if (other) {
      other.dragged = true;
      this.camera.zoomBy(distance(pixel, other.last) / (distance(press.last, other.last) || 1), other.last);
    } else if (press.tool.brush) press.tool.brush(pixelsBetween(press.last, pixel).map((each) => this.spot(each)));
    else if (!press.grabbed) this.camera.pan(pixel.x - press.last.x, pixel.y - press.last.y);
    press.last = pixel;
  }

  release(event, pixel) {
    const press = this.pointers.get(event.pointerId);
    this.pointers.delete(event.pointerId);
    // A drag with something in hand ends here, and so does any click but the one that took it up.
    if (press && Boolean(press.dragged) === press.grabbed) this.use(press.tool, this.spot(pixel));
  }

  use(tool, spot) {
    const { held } = this;
    this.held = null;
    if (held?.tool === tool) tool.drop(held.thing, spot);
    else tool.click?.(spot);
  }

  key(event) {
    const { camera } = this;
    const arrow = ARROWS[event.key]?.map((sign) => sign * KEY_STEP);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey) camera.pan(-3 * arrow[0], -3 * arrow[1]);
    else if (arrow || event.key === "Enter") this.steer(arrow);
    else if (ZOOM_KEYS[event.key]) camera.zoomBy(ZOOM_KEYS[event.key]);
    else if (event.key === "0") camera.reset();
    else if (event.key === "Escape") this.letGo();
    else return;
    event.preventDefault();
  }

  /** Move the keyboard's pointer, or with no `arrow` use the tool on whatever is nearest to it. */
  steer(arrow) {
    const { width, height } = this.camera;
    const { x, y } = this.pointer ?? { x: width / 2, y: height / 2 };
    this.pointer = { x: clamp(x + (arrow?.[0] ?? 0), 0, width), y: clamp(y + (arrow?.[1] ?? 0), 0, height) };
    this.byKeyboard = true;
    if (arrow) return;
    const [tool, spot] = [this.toolInHand(), this.spot(this.pointer, Infinity)];
    if (tool.brush) tool.brush([spot], true);
    else if (this.held || !this.grab(tool, spot)) this.use(tool, spot);
  }

  paint(pen, { camera, palette, unit }) {
    const line = ([from, to]) => {
      pen.moveTo(...from);
      pen.lineTo(...to);
    };
    const { x, y } = this.pointer ?? {};
    if (this.held) {
      const from = [camera.x(this.held.from.x), camera.y(this.held.from.y)];
      strokeAll(pen, [[from, [x, y]]], line, palette.accent, 2.5 * unit, [6 * unit, 6 * unit]);
      for (const end of [from, [x, y]]) disc(pen, ...end, 7 * unit, null, palette.accent, 2.5 * unit);
    }
    const arm = ([across, down]) => {
      pen.moveTo(x - across, y - down);
      pen.lineTo(x + across, y + down);
    };
    if (this.byKeyboard) strokeAll(pen, CROSS, arm, palette.accent, 2.5);
  }
}

function distance(from, to) {
  return Math.hypot(to.x - from.x, to.y - from.y);
}

function pixelsBetween(from, to) {
  const count = Math.ceil(distance(from, to) / CLICK);
  return Array.from({ length: count }, (_, at) => ({
    x: from.x + ((at + 1) / count) * (to.x - from.x),
    y: from.y + ((at + 1) / count) * (to.y - from.y),
  }));
}
