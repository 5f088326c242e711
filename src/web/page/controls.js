// Small helpers for the page's elements. Users' text goes into the page only as text nodes.

const $ = (id) => document.getElementById(id);

/**
 * @param {string[]} ids
 * @returns {Record<string, string>}
 */
const fieldValues = (ids) => Object.fromEntries(ids.map((id) => [id, $(id).value]));

function span(text, className) {
  return Object.assign(document.createElement("span"), { textContent: text, className });
}

/**
 * Gathers more nodes than a call could take as arguments.
 * @param {(Node | string)[]} nodes
 * @returns {DocumentFragment}
 */
function fragment(nodes) {
  const gathered = document.createDocumentFragment();
  nodes.forEach((node) => gathered.append(node));
  return gathered;
}

// A button that is `disabled` or hidden loses the keyboard's focus, so ours are only marked.
function enable(button, isEnabled) {
  button.setAttribute("aria-disabled", String(!isEnabled));
}

// All handlers are listeners, since an `on...` handler that returns false cancels its event.
function onClick(button, action) {
  button.addEventListener("click", (event) => button.getAttribute("aria-disabled") !== "true" && action(event));
}

// The line under the input. It is kept as a function, so that it can be said again in another locale.
let notice = null;

function notify(words) {
  notice = words;
  $("notice").textContent = words?.() ?? "";
}
