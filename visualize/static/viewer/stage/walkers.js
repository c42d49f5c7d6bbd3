// The ants of a search. A round takes the server no time, so each ant here takes its time over one of the latest
// round's walks, and then starts on a newer one. One that `keepsUp` changes to its newest walk on the way.

import { spread, turn } from "./numbers.js";
import { STATE_LOOKS } from "./shapes.js";
import { Sprites, STEPS_PER_SECOND } from "./sprites.js";

const TURNS_PER_SECOND = 18;
// In a single step, the ants set off over this part of a walk, and make at least so many walks a second.
const [STEP_STAGGER, STEP_PACE] = [0.25, 0.2];
// An ant changes walks at a node that both pass, or else after so many legs.
const MOST_STALE_LEGS = 3;

export class Walkers {
  ants = [];
  latest = { walks: [], states: [], regions: [] };
  gait = 0;
  turning = 0;
  sprites = new Sprites();

  /**
   * `excerpt` gives the part of a walk to show.
   * @param {{ most?: number, keepsUp?: boolean, excerpt?: (walk: number[], index: number, walkBefore?: number[]) => number[] }} [options]
   */
  constructor({ most = Infinity, keepsUp = false, excerpt = (walk) => walk } = {}) {
    this.most = most;
    this.keepsUp = keepsUp;
    this.excerpt = excerpt;
  }

  add({ tick, walks, states, regions, finished }) {
    if (tick === this.latest.tick) return;
    this.latest = { tick, walks: walks.slice(0, this.most), states, regions, finished };
    this.isNew = true;
  }

  /** `pace` is in walks a second. While paused they stand still, but for walking a round that was stepped to. */
  advance(seconds, pace, { playing, stepped }) {
    const { walks, states, regions, finished } = this.latest;
    const setOff = (index, done) =>
      walks[index] && {
        walk: this.excerpt(walks[index], index, this.ants[index]?.walk),
        state: states[index],
        region: regions[index],
        done,
      };
    if (this.isNew) {
      this.stepping = stepped;
      if (this.stepping) this.ants = [];
      for (const index of walks.keys())
        this.ants[index] ??= setOff(index, spread(index) * (stepped ? -STEP_STAGGER : 1));
      this.isNew = false;
    }
    this.stepping &&= !playing;
    const wasStale = this.keepsUp && !playing && this.catchUp();
    const lastWalk = this.stepping || finished;
    if (!(playing || lastWalk) || !this.ants.some(Boolean)) return wasStale;
    this.gait += seconds * STEPS_PER_SECOND;
    this.turning = 1 - Math.exp(-seconds * TURNS_PER_SECOND);
    this.ants = this.ants.map((ant, index) => {
      if (!ant) return ant;
      const legs = ant.walk.length - 1;
      const before = Math.floor(ant.done * legs);
      ant.done += seconds * (lastWalk ? Math.max(pace, STEP_PACE) : pace);
      const leg = Math.floor(ant.done * legs);
      if (this.keepsUp && leg > before && leg > 0 && leg < legs) this.passNode(ant, index, leg);
      if (ant.done < 1) return ant;
      return lastWalk ? undefined : setOff(index, ant.done % 1);
    });
    return true;
  }

  passNode(ant, index, leg) {
    const newest = this.latest.walks[index];
    if (!newest || newest === ant.walk) return;
    const at = isHomeward(ant.state) ? newest.length - 1 - leg : leg;
    const meet = newest[at] === ant.walk[at] && isHomeward(ant.state) === isHomeward(this.latest.states[index]);
    ant.staleLegs = (ant.staleLegs ?? 0) + 1;
    if (meet || ant.staleLegs > MOST_STALE_LEGS) this.takeNewest(ant, index);
  }

  /** A picture that stands still shows the latest round and no other. Returns whether any ant had to move. */
  catchUp() {
    const stale = [...this.ants.entries()].filter(([index, ant]) => ant && ant.walk !== this.latest.walks[index]);
    for (const [index, ant] of stale) {
      if (this.latest.walks[index]) this.takeNewest(ant, index);
      else this.ants[index] = undefined;
    }
    return stale.length > 0;
  }

  takeNewest(ant, index) {
    const { walks, states, regions } = this.latest;
    if (ant.done > 0 && isHomeward(ant.state) !== isHomeward(states[index])) ant.done = 1 - ant.done;
    Object.assign(ant, { walk: walks[index], state: states[index], region: regions[index], staleLegs: 0 });
  }

  /** `locate(walk, share, region)` gives the pixel that is a share of the way along a walk. */
  paint(pen, view, length, locate) {
    this.sprites.prepare(view, length);
    this.ants.forEach((ant, index) => {
      if (!ant || ant.done < 0) return;
      const homeward = isHomeward(ant.state);
      const [here, ahead] = [ant.done, Math.min(1, ant.done + 1e-4)].map((done) =>
        locate(ant.walk, homeward ? 1 - done : done, ant.region),
      );
      const heading = Math.atan2(ahead.y - here.y, ahead.x - here.x);
      ant.heading = turn(ant.heading ?? heading, heading, this.turning);
      const aside = ant.region === null ? (spread(index, 0.7548776662) - 0.5) * length * 0.5 : 0;
      this.sprites.stamp(
        pen,
        here.x - Math.sin(ant.heading) * aside,
        here.y + Math.cos(ant.heading) * aside,
        ant.heading,
        ant.state,
        this.gait + index,
      );
    });
    this.turning = 0;
  }
}

function isHomeward(state) {
  return STATE_LOOKS[state].name === "returning";
}
