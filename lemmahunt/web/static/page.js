// Takes a text or a file to the API, and hands the answer to the parts of the page.

import { onTokenChosen, showDecisions, showText } from "./annotated.js";
import { byId, call, formatted, save } from "./common.js";
import { showCounts } from "./counts.js";
import { clearDerivation, showDerivation } from "./derivation.js";
import { meaning, showTags, useGlossary } from "./glossary.js";
import { forgetDecisions, onDecision, rejected, showCorrections } from "./review.js";

const form = byId("input");
const info = call("info").then((response) => response.json());
let latest = null; // the text or file that was sent last
let shown = null; // the one whose analysis is on the page, with its options
const RESULTS = ["review", "result", "counts"].map(byId);
let pending = null;

function body({ text, file, options }, fields) {
  if (!file) return { text, profile: options.profile, ...fields };
  const data = new FormData();
  for (const [name, value] of Object.entries({ ...options, ...fields, file })) data.append(name, value);
  return data;
}

const size = (bytes) => (bytes % 1e6 ? `${formatted(bytes)} bytes` : `${formatted(bytes / 1e6)} MB`);

// The download must be made from the bytes that were judged, even if the file on the disk changes.
async function copyOf(file) {
  const { packed_limit: limit } = await info;
  if (file.size > limit) {
    throw new Error(
      `${file.name} is larger than ${formatted(limit)} bytes; ` +
        "start the server with a higher --limit, or use lemmahunt-fst analyze, which has none",
    );
  }
  return new File([await file.arrayBuffer()], file.name);
}

function describeProfile() {
  const { value, length } = byId("profile");
  const description = length > 1 && meaning("profiles", value);
  byId("profile-note").textContent = description ? `The ${value} profile is ${description}.` : "";
}

function report(status, problem = "") {
  byId("status").textContent = status;
  byId("problem").textContent = problem;
}

async function analyze(source) {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  if (source !== latest) forgetDecisions();
  latest = source = { ...source, options: Object.fromEntries(new FormData(form)) };
  for (const card of RESULTS) card.hidden = true;
  clearDerivation();
  report("Analysing…");
  try {
    const { lang } = await info;
    source.file &&= await copyOf(source.file);
    const analysis = await (await call("analyze", body(source, {}), signal)).json();
    const { input, encoding, documents, counts } = analysis;
    if (!counts.tokens) return report("There are no words to analyse.");
    shown = { ...source, correctedName: analysis.corrected_name };
    const kind = ["docx", "odt", "xlsx", "pdf"].includes(input) ? input : `${input} in ${encoding}`;
    const name = source.file ? `${source.file.name}, read as ${kind}` : "Annotated text";
    byId("result-name").textContent = name;
    showCorrections(analysis);
    showText(documents, counts.tokens);
    showTags(counts.word_classes.map(([tag]) => tag), lang);
    showCounts(counts);
    for (const card of RESULTS) card.hidden = false;
    report("");
  } catch (error) {
    if (signal.aborted) return;
    report("", error.message);
    if (source.file) byId("file-options").open = true;
  }
}

async function download(button, route, fields, name) {
  button.disabled = true;
  try {
    save(await (await call(route, body(shown, fields))).blob(), name);
  } catch (error) {
    report("", error.message);
    byId("problem").scrollIntoView({ block: "nearest" });
  } finally {
    button.disabled = false;
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!byId("file-options").contains(document.activeElement)) analyze({ text: byId("text").value });
});
byId("text").addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
});
byId("upload").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  if (target.files.length) analyze({ file: target.files[0] });
  target.value = ""; // so that the same file can be chosen again
});
byId("file-options").addEventListener("change", () => latest?.file && analyze(latest));
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  analyze({ file: event.dataTransfer.files[0] });
});
for (const button of document.querySelectorAll("[data-format]")) {
  const { format } = button.dataset;
  button.addEventListener("click", () => download(button, "analyze", { format }, `${shown.file?.name ?? "analysis"}.${format}`));
}
byId("corrected").addEventListener("click", ({ currentTarget }) => {
  download(currentTarget, "correct", { rejected: rejected() }, shown.correctedName);
});
byId("profile").addEventListener("change", () => {
  describeProfile();
  if (latest) analyze(latest);
});
onTokenChosen((...token) => showDerivation(...token, shown.options.profile));
onDecision(showDecisions);

info.then(
  ({ lang, inputs, example, profile, profiles, glossary, limit, packed_limit: packedLimit }) => {
    useGlossary(glossary);
    byId("profile").append(...profiles.map((name) => new Option(name, name, name === profile, name === profile)));
    byId("writer").hidden = profiles.length < 2;
    describeProfile();
    byId("limits").textContent = `Up to ${size(limit)} of text, in a PDF or Office file of up to ${size(packedLimit)}.`;
    byId("text").lang = byId("documents").lang = lang;
    form.elements.namedItem("input").append(...inputs.map((name) => new Option(name)));
    byId("example").hidden = !example;
    byId("example").addEventListener("click", () => analyze({ text: (byId("text").value = example.trim()) }));
  },
  (error) => report("", error.message),
);
