// The table of designs. It holds one page at a time, so that thousands cost no more than a few.

import { button, html } from "../shared/elements.js";
import { formatNumber, heading, shorten } from "../shared/text.js";
import { card } from "./cards.js";

const [PAGE, MAX_CHOICE_COLUMNS, MAX_CELL] = [15, 60, 400];

export class DesignTable {
  constructor({ points, summaries, knee, controls, onSelect }) {
    this.points = points;
    this.summaries = summaries;
    this.knee = knee;
    this.onSelect = onSelect;
    this.order = points.map((_, row) => row);
    this.page = 0;
    this.choices = [...new Set(summaries.flatMap(Object.keys))].slice(0, MAX_CHOICE_COLUMNS);
    this.values = Object.keys(points[0]);

    const sortable = (text, key) => {
      const cell = html(
        "th",
        { class: "number", scope: "col" },
        button(text, () => this.sort(cell, key)),
      );
      return cell;
    };
    this.head = html(
      "tr",
      {},
      sortable("#", (row) => row),
      this.values.map((name) => sortable(heading(name), (row) => points[row][name])),
      this.choices.map((name) => html("th", { scope: "col" }, name)),
    );
    this.body = html("tbody");
    this.range = html("span");
    this.turners = [button("Previous", () => this.turn(-1)), button("Next", () => this.turn(1))];
    const table = html("div", { class: "scroll" }, html("table", {}, html("thead", {}, this.head), this.body));
    this.element = card("designs", "Designs", [points.length > PAGE && [this.range, this.turners], controls], table);
    this.element.classList.add("wide");
  }

  select(row) {
    this.selected = row;
    if (row !== null) this.page = Math.floor(this.order.indexOf(row) / PAGE);
    this.fill();
  }

  turn(pages) {
    this.page += pages;
    this.fill();
  }

  sort(cell, key) {
    const sign = cell.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of this.head.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.order.sort((a, b) => sign * (key(a) - key(b)) || a - b);
    this.page = 0;
    this.fill();
  }

  fill() {
    const [first, count] = [this.page * PAGE, this.order.length];
    const hadFocus = this.body.contains(document.activeElement);
    this.body.replaceChildren(...this.order.slice(first, first + PAGE).map((row) => this.line(row)));
    if (hadFocus)
      /** @type {HTMLElement} */ (this.body.querySelector("[aria-current]"))?.focus({ preventScroll: true });
    this.range.textContent = `${formatNumber(first + 1)}–${formatNumber(Math.min(count, first + PAGE))} of ${formatNumber(count)}`;
    this.turners[0].disabled = first === 0;
    this.turners[1].disabled = first + PAGE >= count;
  }

  line(row) {
    const attributes = {
      tabindex: 0,
      "aria-current": row === this.selected && "true",
      onclick: () => this.onSelect(row),
      onkeydown: (event) => event.key === "Enter" && this.onSelect(row),
    };
    const choice = (name) => shorten(this.summaries[row][name] ?? "", MAX_CELL);
    return html(
      "tr",
      attributes,
      html(
        "td",
        { class: "number" },
        row === this.knee && html("span", { class: "knee", title: "knee" }, "★ "),
        row + 1,
      ),
      this.values.map((name) => html("td", { class: "number" }, formatNumber(this.points[row][name]))),
      this.choices.map((name) => html("td", { title: choice(name) }, choice(name))),
    );
  }
}
