// The list of corrections, each to accept or reject. Decisions stay in the browser until the download.

import { byId, element, formatted } from "./common.js";

const ROWS_AT_ONCE = 100;
const list = byId("corrections");
let corrections = [];
let refusals = new Set(); // by place and spelling, since another profile numbers its corrections anew
let onDecided = () => {};

export const isRejected = (number) => !corrections[number].writable || refusals.has(corrections[number].key);
export const rejected = () => [...corrections.keys()].filter(isRejected);

export function onDecision(listener) {
  onDecided = listener;
}

export function forgetDecisions() {
  refusals = new Set();
}

export function showCorrections({ documents, corrections: found, corrected_name: name }) {
  corrections = found;
  for (const [index, { sentences }] of documents.entries()) {
    for (const [number, sentence] of sentences.entries()) {
      for (const { correction, start } of sentence) {
        if (correction !== null) found[correction].key ??= JSON.stringify([index, number, start, found[correction].meant]);
      }
    }
  }
  list.replaceChildren();
  byId("corrected").textContent = `↓ ${name}`;
  byId("corrected").ariaLabel = `Download ${name}`;
  byId("corrected").hidden = byId("decide-all").hidden = !found.length;
  showMore();
}

function showMore() {
  const first = list.children.length;
  list.append(...corrections.slice(first, first + ROWS_AT_ONCE).map((correction, n) => row(correction, first + n)));
  byId("more-corrections").hidden = list.children.length === corrections.length;
  showDecisions();
}

function row({ place, before, typed, meant, after, confidence, writable }, number) {
  const line = element("p", "line", before, element("del", "", typed), " ", element("ins", "", meant), after);
  line.lang = byId("documents").lang;
  const notes = [place, confidence < 1 && `${Math.min(99, Math.round(100 * confidence))}% sure`];
  if (!writable) notes.push("the file cannot take this change here; make it by hand");
  const choices = element("div", "choices", choice(number, "Accept", writable), choice(number, "Reject", writable));
  Object.assign(choices, { role: "radiogroup", ariaLabel: `${typed} to ${meant}` });
  return element("li", "", element("div", "", line, element("p", "note", notes.filter(Boolean).join(" · "))), choices);
}

function choice(number, label, writable) {
  const value = label.toLowerCase();
  const input = Object.assign(element("input"), { type: "radio", name: number, value, disabled: !writable });
  return element("label", value, input, label);
}

function showDecisions() {
  for (const [number, item] of [...list.children].entries()) {
    item.classList.toggle("rejected", isRejected(number));
    item.querySelector(isRejected(number) ? ".reject input" : ".accept input").checked = true;
  }
  const accepted = corrections.length - rejected().length;
  const tally = `${formatted(accepted)} of ${formatted(corrections.length)} accepted`;
  byId("tally").textContent = corrections.length ? tally : "Nothing to correct.";
}

function decide(some, isAccepted) {
  for (const { key } of some) refusals[isAccepted ? "delete" : "add"](key);
  showDecisions();
  onDecided();
}

list.addEventListener("change", ({ target }) => decide([corrections[target.name]], target.value === "accept"));
byId("accept-all").addEventListener("click", () => decide(corrections, true));
byId("reject-all").addEventListener("click", () => decide(corrections, false));
byId("more-corrections").addEventListener("click", showMore);
