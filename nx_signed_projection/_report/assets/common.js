// What the map, the search and the table share. Users' text enters the page only as text nodes.
/* exported report, element, drawn, marker, swatch, count, capital, groupLook, groupTitle */
/* exported itemTitle, matcher, WORDS, tally, percentOf */
"use strict";

const report = JSON.parse(document.getElementById("report-data").textContent);

// Mostly Okabe and Ito's palette. The shapes repeat what the colours say.
const COLOURS = [
  "#E69F00",
  "#009E73",
  "#CC79A7",
  "#0072B2",
  "#D55E00",
  "#56B4E9",
  "#222222",
  "#999933",
];
const SHAPES = [
  "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0",
  "M-.88 -.88H.88V.88H-.88Z",
  "M0 -1.2L1.2 .95H-1.2Z",
  "M0 -1.25L1.25 0L0 1.25L-1.25 0Z",
  "M0 1.2L1.2 -.95H-1.2Z",
];

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function element(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function drawn(tag, attributes, ...children) {
  const namespace = document.getElementById("plot").namespaceURI;
  return filled(document.createElementNS(namespace, tag), attributes, children);
}

/** The look of a group by its number; grey below 0. */
function marker(number) {
  if (number < 0) return { d: SHAPES[0], fill: "#a9aeb3" };
  return { d: SHAPES[number % SHAPES.length], fill: COLOURS[number % COLOURS.length] };
}

/** A faction has a shape of its own, and a shade of its camp's colour. */
function groupLook(name) {
  const [camp, ...inside] = name.split(".").map(Number);
  const look = marker(Number.isNaN(camp) ? -1 : camp);
  if (!inside.length) return look;
  const level = report.levels[inside.length].names;
  const siblings = level.filter((own) => own.startsWith(`${camp}.`));
  const tint = -35 + (85 * siblings.indexOf(name)) / Math.max(siblings.length - 1, 1);
  const fill = `color-mix(in srgb, ${look.fill}, ${tint > 0 ? "white" : "black"} ${Math.abs(tint)}%)`;
  return { d: marker(level.indexOf(name)).d, fill };
}

function swatch(look) {
  const picture = drawn("svg", { viewBox: "-1.3 -1.3 2.6 2.6" }, drawn("path", look));
  return element("span", { class: "mark", "aria-hidden": "true" }, picture);
}

function count(n) {
  return n.toLocaleString("en-US");
}

const WORDS = report.isSurvey
  ? { yes: "agree", no: "disagree", did: { 1: "agreed", [-1]: "disagreed" } }
  : { yes: "for", no: "against", did: { 1: "voted for", [-1]: "voted against" } };

function tally(yes, no) {
  return `${count(yes)} ${WORDS.yes}, ${count(no)} ${WORDS.no}`;
}

/** Only all is 100%, and only none is 0%. */
function percentOf(share) {
  const rounded = Math.round(100 * share);
  return `${share > 0 && share < 1 ? Math.min(Math.max(rounded, 1), 99) : rounded}%`;
}

function capital(word) {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

function groupTitle(name) {
  return report.titles[name] ?? `${name.includes(".") ? "Faction" : "Camp"} ${name}`;
}

function itemTitle(item) {
  const label = report.items.labels[item];
  return /^\d+$/.test(label) ? `${capital(report.nouns.item)} ${label}` : label;
}

/** Without case or accents, so that "walesa" finds "Wałęsa". */
function folded(text) {
  const plain = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss", æ: "ae", "’": "'" };
  const bare = text
    .toLowerCase()
    .normalize("NFKD")
    .replace(/\p{Mn}/gu, "");
  return bare.replace(/[łøđıßæ’]/g, (letter) => plain[letter]);
}

/** Returns a search of the texts, which gives the places of those that hold every word. */
function matcher(texts) {
  let searched = null;
  return (query) => {
    searched ??= texts.map(folded);
    const words = folded(query).split(/\s+/);
    return [...searched.keys()].filter((at) => words.every((word) => searched[at].includes(word)));
  };
}

for (const mark of document.querySelectorAll("[data-camp]")) {
  mark.replaceWith(swatch(groupLook(mark.dataset.camp)));
}

for (const share of document.querySelectorAll("[data-size-of]")) {
  share.style.background = marker(Number(share.dataset.sizeOf)).fill;
}

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".camp details:not([open])");
  for (const details of closed) details.open = true;
  const close = () => closed.forEach((details) => (details.open = false));
  addEventListener("afterprint", close, { once: true });
});
