// The links that the reader has chosen to see, and the votes behind them.
/* global report, shown, go, whenShown */
/* exported currentView, passesFilter, personOf, votesOf */
"use strict";

const views = new Map();

/** All links, or those beyond party. Its `links` come largest first. Null without links. */
function currentView() {
  const name = shown.links === "beyond" && report.links.beyond ? "beyond" : "all";
  const data = report.links[name] ?? report.links.beyond;
  if (!data) return null;
  if (!views.has(data)) {
    const links = data.u.map((u, at) => ({
      u,
      v: data.v[at],
      sign: data.sign[at],
      trials: data.trials[at],
      agreed: data.agreed[at],
      excess: data.excess[at] / 10000,
      log10P: data.log10P[at],
    }));
    const ofNode = report.ids.map(() => []);
    for (const link of links) [link.u, link.v].forEach((end) => ofNode[end].push(link));
    views.set(data, { ...data, links, ofNode });
  }
  return views.get(data);
}

function passesFilter({ sign, excess }) {
  const isHidden = shown.sign === (sign > 0 ? "negative" : "positive");
  return !isHidden && Math.abs(excess) >= (Number(shown.size) || 0) / 100;
}

/** All the nodes of one person, who may have several ids. */
function personOf(node) {
  return report.people.find((nodes) => nodes.includes(node)) ?? [node];
}

/** A map from item to +1 or -1. The packing is described in item_data.py. */
function votesOf(node) {
  const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const votes = new Map();
  let [item, number, place] = [-1, 0, 1];
  for (const letter of report.votes[node]) {
    const digit = DIGITS.indexOf(letter);
    number += (digit % 32) * place;
    place *= 32;
    if (digit >= 32) continue;
    item += 1 + Math.floor(number / 2);
    votes.set(item, number % 2 ? -1 : 1);
    [number, place] = [0, 1];
  }
  return votes;
}

if (currentView()) {
  const [sign, size] = ["link-sign", "link-size"].map((id) => document.getElementById(id));
  const switches = document.querySelectorAll("[name=links]");
  sign.addEventListener("change", () => go({ sign: sign.value }));
  size.addEventListener("input", () => go({ size: Number(size.value) }, { replaces: true }));
  for (const own of switches) {
    own.addEventListener("change", () => go({ links: own.value, size: "", with: "" }));
  }
  whenShown(() => {
    const view = currentView();
    sign.value = ["positive", "negative"].includes(shown.sign) ? shown.sign : "";
    const least = Number(shown.size) || 0;
    size.max = Math.max(Math.floor(100 * Math.abs(view.links[0]?.excess ?? 0)), least);
    size.value = least;
    document.getElementById("least-size").textContent = `${least} points`;
    for (const own of switches) own.checked = Boolean(own.value) === (shown.links === "beyond");
  });
}
