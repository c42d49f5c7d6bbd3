// The theme's colours, read once for many drawings.

import { colour } from "../../shared/theme.js";

const NAMES = `page panel raised ink muted line accent danger explorer experienced returning trail best nest food
  wall edge water violet teal crimson sky olive font`;

export function readPalette() {
  return Object.fromEntries(NAMES.split(/\s+/).map((name) => [name, colour(name)]));
}

/** One of the theme's colours by its name, or a user's own, which the server writes as #rrggbb. */
export function resolve(name, palette) {
  return name.startsWith("#") ? name : palette[name];
}
