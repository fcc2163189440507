// The annotated text: a button for each token, added some thousand at a time.

import { byId, element } from "./common.js";
import { tokenTitle } from "./glossary.js";
import { isRejected } from "./review.js";

const TOKENS_AT_ONCE = 2000;
const STEPS = { ArrowRight: 1, ArrowLeft: -1 };
const container = byId("documents");
const places = new WeakMap();
let buttons = [];
let waiting = [].values();
let left = 0;
let tabStop = null;

export function showText(documents, tokens) {
  container.replaceChildren();
  [buttons, waiting, left] = [[], added(documents), tokens];
  showMore();
  makeTabStop(buttons[0]);
}

// `listener` gets the button, its sentence and its index in the sentence.
export function onTokenChosen(listener) {
  container.addEventListener("click", (event) => {
    const button = event.target.closest(".token");
    if (!button) return;
    container.querySelector("[aria-current]")?.removeAttribute("aria-current");
    button.setAttribute("aria-current", "true");
    makeTabStop(button);
    listener(button, ...places.get(button));
  });
}

export function showDecisions() {
  for (const button of buttons) {
    const [sentence, index] = places.get(button);
    const { correction } = sentence[index];
    if (correction !== null) button.classList.toggle("rejected", isRejected(correction));
  }
}

function showMore() {
  for (let count = 0; count < TOKENS_AT_ONCE && !waiting.next().done; count++) left--;
  byId("more").hidden = left === 0;
  showDecisions();
}

function* added(documents) {
  for (const { sentences, place } of documents) {
    const paragraph = container.appendChild(element("p", "document"));
    if (place) paragraph.title = place;
    let chunk = null; // tokens with no space between them stay on one line
    for (const sentence of sentences) {
      for (const [index, token] of sentence.entries()) {
        if (!token.norm && index) {
          buttons.at(-1).querySelector(".form").append(` ${token.form}`); // joined to the word before it
          yield;
          continue;
        }
        if (sentence[index - 1]?.end !== token.start) chunk = paragraph.appendChild(element("span", "chunk"));
        const button = chunk.appendChild(tokenButton(token));
        places.set(button, [sentence, index]);
        buttons.push(button);
        yield;
      }
    }
  }
}

function tokenButton(token) {
  const spelling = element("span", "spelling", element("bdi", ["form mark", ...token.marks].join(" "), token.form));
  if (token.norm !== token.form) spelling.append(" ", element("bdi", "norm", token.norm));
  const button = element("button", "token", spelling, element("bdi", "lemma", token.full_lemma || token.lemma));
  button.append(element("span", "pos", token.pos));
  if (token.parts.length > 1) button.append(element("bdi", "parts", token.parts.join(" + ")));
  return Object.assign(button, { type: "button", tabIndex: -1, title: tokenTitle(token) });
}

// The whole text is one stop for the tab key.
function makeTabStop(button) {
  if (tabStop) tabStop.tabIndex = -1;
  tabStop = button;
  if (tabStop) tabStop.tabIndex = 0;
}

container.addEventListener("keydown", (event) => {
  const next = event.key in STEPS && buttons[buttons.indexOf(event.target) + STEPS[event.key]];
  if (!next || event.altKey) return;
  event.preventDefault();
  makeTabStop(next);
  next.focus();
});
byId("more").addEventListener("click", showMore);
byId("glosses").addEventListener("change", ({ target }) => container.classList.toggle("plain", !target.checked));
