// What tags, features and flags mean. The grammar's glossary comes with the server's info.

import { byId, element } from "./common.js";

let glossary = {};

export function useGlossary(kinds) {
  glossary = Object.fromEntries(Object.entries(kinds).map(([kind, glosses]) => [kind, new Map(Object.entries(glosses))]));
}

export const meaning = (kind, name) => glossary[kind].get(name)?.description ?? "";

export function tokenTitle({ lemma, pos, feats, flags }) {
  const glossed = (kind, name) => [name, meaning(kind, name)].filter(Boolean).join(": ");
  const features = feats.split("|").map((feature) => meaning("features", feature) || feature);
  return [lemma, glossed("tags", pos), features.join(", "), ...flags.map((flag) => glossed("flags", flag))].filter(Boolean).join("\n");
}

// A phone shows no tooltips, so the tags of a text are also listed below it.
export function showTags(names, lang) {
  const rows = names.filter((name) => glossary.tags.has(name)).sort().map((name) => {
    const { description, example } = glossary.tags.get(name);
    const shown = Object.assign(element("i", "", example), { lang });
    return element("div", "", element("dt", "pos", name), element("dd", "", description, " ", shown));
  });
  byId("tags").querySelector("dl").replaceChildren(...rows);
  byId("tags").hidden = !rows.length;
}
