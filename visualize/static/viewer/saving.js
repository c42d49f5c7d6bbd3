// The Save menu.

import { button, download, html } from "../shared/elements.js";
import { fromBase64 } from "../shared/embedded.js";
import { labelledButton } from "./icons.js";

export function saveMenu(session) {
  const menu = html("div", {
    id: "save-menu",
    class: "menu",
    popover: true,
    onbeforetoggle: ({ newState }) => newState === "open" && fill(),
  });

  function fill() {
    menu.replaceChildren(
      ...session.panels.map((panel, colony) =>
        html("div", {}, panel.name && html("h2", {}, `Colony ${panel.name}`), items(panel, colony)),
      ),
    );
  }

  function items(panel, colony) {
    const { title, scene, picture } = panel.about;
    const words = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
    const stem = [words.slice(0, 60), `seed-${scene.seed}`, panel.name].filter(Boolean).join("-");
    const result = (suffix) => async () => {
      const answer = await session.ask({ do: "export", colony, suffix });
      if (answer) download(stem + suffix, fromBase64(answer.content), "application/octet-stream");
    };
    const item = (words, format, save) => {
      const onclick = () => {
        menu.hidePopover();
        save();
      };
      return button([words, " ", html("small", {}, format)], onclick, { class: "plain" });
    };
    return [
      item("This view", "PNG", () => panel.stage.canvas.toBlob((blob) => download(`${stem}-view.png`, blob))),
      panel.design?.design?.drawing &&
        item("The design", "SVG", () => download(`${stem}-design.svg`, panel.design.file(), "image/svg+xml")),
      ["png", "svg", "pdf"].map((format) => item("Figure", format.toUpperCase(), result(`.${format}`))),
      picture === "graph" && item("Animation", "GIF", result(".gif")),
      item("Result", "JSON", result(".json")),
      item(picture === "graph" ? "History" : "Designs", "CSV", result(".csv")),
      picture !== "graph" && item("Workbook", "XLSX", result(".xlsx")),
      item(picture === "graph" ? "Offline replay" : "Offline report", "HTML", result(".html")),
    ];
  }

  return [labelledButton("save", "Save", undefined, { popovertarget: menu.id }), menu];
}
