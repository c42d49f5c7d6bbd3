// The front as it fills in. The knee is selected until the user picks a design.

import { html } from "../../shared/elements.js";
import { FrontChart } from "../../shared/front.js";
import { drawSoon, forget } from "./chart_queue.js";

// The chart holds still for this long after the pointer has moved on it: drawing it again would lose a click.
const AIMING_MS = 1200;

export class FrontCard {
  stillUntil = 0;

  /** `onSelect` gets a design's values, and whether the user picked it. `regionColours` may be empty. */
  constructor(about, regionColours, onSelect) {
    const plot = html("div", { class: "plot" });
    const title = html("h2", {}, "The front", html("small", {}, "Click a point to see its design"));
    const entry = (mark, colours, name) =>
      html("li", {}, ...colours.map((colour) => html("span", { style: `color: ${colour}` }, mark)), ` ${name}`);
    const samples = [0, 0.5, 1].map((share) => regionColours[Math.floor(share * (regionColours.length - 1))]);
    const key = [
      about.exact && entry("●", ["var(--exact)"], "exact front"),
      regionColours.length ? entry("●", samples, "found, by region") : entry("●", ["var(--accent)"], "found"),
      entry("★", ["var(--knee)"], "knee"),
    ];
    this.element = html(
      "section",
      { class: "chart front card", "data-chart": "front" },
      title,
      html("ul", { class: "key" }, key),
      plot,
    );
    this.chart = new FrontChart(plot, (index) => {
      this.isPicked = true;
      this.select(this.chart.state.points[index]);
    });
    this.about = about;
    this.regionColours = regionColours;
    this.onSelect = onSelect;
    for (const type of ["pointermove", "pointerdown"]) {
      plot.addEventListener(type, () => (this.stillUntil = this.chart.state ? performance.now() + AIMING_MS : 0), {
        capture: true,
      });
    }
  }

  show(front) {
    const { points, knee, regions } = front;
    clearTimeout(this.later);
    drawSoon(this, () => {
      if (performance.now() < this.stillUntil) {
        this.later = setTimeout(() => this.show(front), AIMING_MS / 4);
        return null;
      }
      if (!this.isPicked && points.length) this.select(points[knee ?? 0]);
      const selected = points.findIndex((values) => JSON.stringify(values) === this.selected);
      const colours = regions?.map((region) => this.regionColours[region]);
      return this.chart.update({ ...this.about, points, colours, knee, selected, compact: true });
    });
  }

  select(values) {
    if (JSON.stringify(values) !== this.selected) this.onSelect(values, this.isPicked);
    this.selected = JSON.stringify(values);
  }

  destroy() {
    clearTimeout(this.later);
    forget(this);
    this.chart.destroy();
  }
}
