// Takes a text or a file to the API, and hands the answer to the parts of the page.

import { onTokenChosen, showText } from "./annotated.js";
import { byId, call, formatted, save } from "./common.js";
import { showCounts } from "./counts.js";
import { clearDerivation, showDerivation } from "./derivation.js";

const form = byId("input");
const info = call("info").then((response) => response.json());
let latest = null; // the text or file that was sent last
let shown = null; // the one whose analysis is on the page, with its options
let pending = null;

function body({ text, file, options }, format) {
  if (!file) return { text, format };
  const data = new FormData();
  for (const [name, value] of [...options, ["format", format], ["file", file]]) data.append(name, value);
  return data;
}

function report(status, problem = "") {
  byId("status").textContent = status;
  byId("problem").textContent = problem;
}

async function analyze(source) {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  latest = source = { ...source, options: [...new FormData(form)] };
  byId("result").hidden = byId("counts").hidden = true;
  clearDerivation();
  report("Analysing…");
  try {
    const { limit } = await info;
    if (source.file?.size > limit) {
      throw new Error(
        `${source.file.name} is larger than ${formatted(limit)} bytes; ` +
          "start the server with a higher --limit, or use lemmahunt-fst analyze, which has none",
      );
    }
    const { input, encoding, documents, counts } = await (await call("analyze", body(source, "json"), signal)).json();
    if (!counts.tokens) return report("There are no words to analyse.");
    shown = source;
    const name = source.file ? `${source.file.name}, read as ${input} in ${encoding}` : "Annotated text";
    byId("result-name").textContent = name;
    showText(documents, counts.tokens);
    showCounts(counts);
    byId("result").hidden = byId("counts").hidden = false;
    report("");
  } catch (error) {
    if (signal.aborted) return;
    report("", error.message);
    if (source.file) byId("file-options").open = true;
  }
}

async function download(button) {
  const { format } = button.dataset;
  const name = `${shown.file?.name ?? "analysis"}.${format}`;
  button.disabled = true;
  try {
    save(await (await call("analyze", body(shown, format))).blob(), name);
  } catch (error) {
    report("", error.message);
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
  button.addEventListener("click", () => download(button));
}
onTokenChosen(showDerivation);

info.then(
  ({ lang, inputs, example }) => {
    byId("text").lang = byId("documents").lang = lang;
    form.elements.namedItem("input").append(...inputs.map((name) => new Option(name)));
    byId("example").hidden = !example;
    byId("example").addEventListener("click", () => analyze({ text: (byId("text").value = example.trim()) }));
  },
  (error) => report("", error.message),
);
