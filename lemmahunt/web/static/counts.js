// The counts of a text.

import { byId, element, formatted } from "./common.js";
import { meaning } from "./glossary.js";

const MOST_ROWS = 100;

export function showCounts(counts) {
  const marks = new Map(counts.marks);
  for (const node of document.querySelectorAll("[data-mark]")) {
    node.textContent = formatted(marks.get(node.dataset.mark) ?? 0);
  }
  const totals = {
    Tokens: counts.tokens,
    Sentences: counts.sentences,
    Lemmas: counts.lemmas.length,
    Corrections: marks.get("correction") ?? 0,
  };
  const total = ([name, count]) => element("div", "", element("dt", "", name), element("dd", "", formatted(count)));
  byId("totals").replaceChildren(...Object.entries(totals).map(total));
  for (const name of ["errors", "word_classes", "lemmas"]) {
    const rows = counts[name].slice(0, MOST_ROWS).map((pair) => row(...pair, counts[name][0][1]));
    if (name === "word_classes") {
      for (const { firstChild: cell } of rows) cell.append(" ", element("span", "note", meaning("tags", cell.textContent)));
    }
    byId(name).replaceChildren(...(rows.length ? rows : [element("caption", "", "none")]));
  }
}

function row(name, count, most) {
  const node = element("tr", "", element("th", "", name), element("td", "", formatted(count)));
  node.style.setProperty("--share", `${(100 * count) / most}%`);
  return node;
}
