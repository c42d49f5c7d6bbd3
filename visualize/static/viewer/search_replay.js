// The offline replay of a search, from the frames that antcolony/viewer/search_replay.py packs into the page.

import { pageData } from "../shared/embedded.js";
import { Panel } from "./panel/panel.js";
import { Player } from "./player.js";

const replay = await pageData();
const { about, frames } = replay;
const designs = new Map(replay.designs.map(([values, design]) => [JSON.stringify(values), design]));
const player = new Player(replay, "Round");
const panel = new Panel(about, null, { describe: (values) => designs.get(JSON.stringify(values)) });
panel.settings.element.replaceWith(player.scrubber);

player.start(panel.element, {
  show(index) {
    const design = player.latest("design", index);
    panel.show({ ...frames[index], design: design === player.latest("design", player.shown) ? null : design });
  },
  stride: (index) => (index < player.last ? frames[index + 1].tick - frames[index].tick : 1),
  draw: (seconds) => panel.stage.draw(seconds, player.playback),
});
