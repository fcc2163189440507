// The panel with the picture of one word. The server draws it for the panel's width.

import { byId, call, element, save } from "./common.js";

const [NARROWEST, WIDEST] = [280, 1600];
const [panel, picture] = [byId("derivation"), byId("picture")];
let chosen = null;
let pending = null;
let drawn = null;

export function showDerivation(button, sentence, index, profile) {
  chosen = { button, tokens: sentence.map((token) => token.form), index, profile };
  panel.classList.add("open");
  panel.scrollTop = 0;
  button.scrollIntoView({ block: "nearest" });
  draw();
}

export function clearDerivation() {
  pending?.abort();
  chosen = null;
  panel.classList.remove("open");
  show(null, "");
}

const fittingWidth = () => Math.min(Math.max(picture.clientWidth, NARROWEST), WIDEST);

async function draw() {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  chosen.width = fittingWidth();
  panel.ariaBusy = "true";
  try {
    const { tokens, index, width, profile } = chosen;
    show(await (await call("explain", { tokens, index, width, profile }, signal)).json(), "");
  } catch (error) {
    if (!signal.aborted) show(null, error.message);
  }
}

function show(explanation, problem) {
  drawn = explanation;
  panel.ariaBusy = "false";
  byId("word-problem").textContent = problem;
  byId("hint").hidden = Boolean(chosen);
  byId("save").hidden = !drawn;
  byId("paradigm").hidden = !(drawn?.tables.length > 1);
  picture.replaceChildren();
  if (!drawn) return;
  picture.append(new DOMParser().parseFromString(drawn.svg, "image/svg+xml").documentElement);
  byId("tables").replaceChildren(...drawn.tables.map(paradigmTable));
}

function paradigmTable({ title, columns, rows }) {
  const heading = (scope, text) => Object.assign(element("th", "", text), { scope });
  const cell = (forms) => element("td", "", forms.join(", ") || "–");
  const body = rows.map(({ label, cells }) => element("tr", "", heading("row", label), ...cells.map(cell)));
  const table = element("table", "", element("caption", "", title), element("tbody", "", ...body));
  if (columns.some(Boolean)) {
    table.createTHead().append(element("tr", "", element("td"), ...columns.map((name) => heading("col", name))));
  }
  return element("div", "wide", table);
}

function close() {
  if (!chosen) return;
  chosen.button.removeAttribute("aria-current");
  chosen.button.focus();
  clearDerivation();
}

byId("close").addEventListener("click", close);
byId("save").addEventListener("click", () => {
  save(new Blob([drawn.svg], { type: "image/svg+xml" }), `${drawn.token.form.slice(0, 40)}.svg`);
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && close());
let settling = null;
window.addEventListener("resize", () => {
  clearTimeout(settling);
  settling = setTimeout(() => chosen && chosen.width !== fittingWidth() && draw(), 200);
});
