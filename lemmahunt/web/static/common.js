// What all parts of the page use. Users' text enters the page only through text nodes.

export const byId = (id) => document.getElementById(id);
export const formatted = (number) => number.toLocaleString("en");

export function element(name, className, ...children) {
  const node = document.createElement(name);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// Calls the API with a form, an object or nothing, and throws the server's own message.
export async function call(route, body, signal) {
  const options = { signal };
  if (body instanceof FormData) {
    Object.assign(options, { method: "POST", body });
  } else if (body) {
    const headers = { "Content-Type": "application/json" };
    Object.assign(options, { method: "POST", headers, body: JSON.stringify(body) });
  }
  const response = await fetch(`api/v1/${route}`, options).catch(() => {
    throw new Error("The server does not answer. Is lemmahunt-fst serve still running?");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new Error(error ?? `The server answered ${response.status} ${response.statusText}.`);
}

export function save(blob, name) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
