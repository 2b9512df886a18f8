// What is shown lives in the address, so that it can be sent on, and Back returns to it.
/* global report */
/* exported shown, go, whenShown, nodeKeys, nodeOf */
"use strict";

/** `node` and `with` are the ids of a card or a link. The rest are the page's controls. */
const shown = {};
const listeners = [];

/** Two ids can print alike, as 1 and "1" do. */
const nodeKeys = [];
const rowOfKey = new Map();
for (const [node, id] of report.ids.entries()) {
  nodeKeys.push(rowOfKey.has(id) ? `${id} (${node})` : id);
  rowOfKey.set(nodeKeys[node], node);
}

/** Null if there is no id, and undefined if it is unknown. */
function nodeOf(id) {
  return id === undefined ? null : rowOfKey.get(id);
}

function readAddress() {
  for (const name of Object.keys(shown)) delete shown[name];
  for (const [name, value] of new URLSearchParams(location.hash.slice(1))) {
    if (value) shown[name] = value;
  }
}

/** Changes the address and the page. Returns whether there was anything to change. */
function go(changes, { replaces = false } = {}) {
  const wanted = Object.entries({ ...shown, ...changes }).filter(([, value]) => value);
  const text = (entries) => new URLSearchParams(entries).toString();
  if (text(wanted) === text(shown)) return false;
  try {
    history[replaces ? "replaceState" : "pushState"](null, "", `#${text(wanted)}`);
  } catch {
    // A sandboxed preview has no address to change.
  }
  for (const name of Object.keys(shown)) delete shown[name];
  Object.assign(shown, Object.fromEntries(wanted));
  for (const listener of listeners) listener(false);
  return true;
}

/** The listener is called now and after each change, and told if the address brought it. */
function whenShown(listener) {
  listeners.push(listener);
  listener(true);
}

readAddress();
addEventListener("hashchange", () => {
  readAddress();
  for (const listener of listeners) listener(true);
});

// A jump within the page must not wipe the address.
document.addEventListener("click", (event) => {
  const href = event.target.closest("a")?.getAttribute("href") ?? "";
  const section = href.startsWith("#") && document.getElementById(href.slice(1));
  if (!section) return;
  event.preventDefault();
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
});
