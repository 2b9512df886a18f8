// The map of the nodes.
/* global report, element, drawn, marker, swatch, count, groupTitle */
"use strict";

{
  const MOST_DRAWN = 8000;
  const MOST_KEYS = 24;
  const MOST_CATEGORIES = 12;
  // Light to dark along the viridis scale, which also reads in grey.
  const RAMP = ["#d8c41c", "#5ec962", "#21918c", "#3b528b", "#440154"];

  const plot = document.getElementById("plot");
  const menu = document.getElementById("colour-by");
  const placed = [...report.x.keys()].filter((node) => report.x[node] !== null);
  const stride = Math.ceil(placed.length / MOST_DRAWN);
  const shown = placed.filter((_, at) => at % stride === 0);
  let chosen = null;
  let width = 0;
  let height = 0;

  // A colouring gives each node's key, each key's name and look, and how sure each node is.
  const byLevel = (level) => ({
    keyOf: level.group,
    keys: level.names.map((name, at) => ({ name: groupTitle(name), look: marker(at) })),
    confidence: level.confidence,
    namesGroups: level.names.length > 1,
  });

  const byCategory = ({ values, codes }) => {
    const keys = values.slice(0, MOST_CATEGORIES).map((name, at) => ({ name, look: marker(at) }));
    keys.push({ name: "other", look: { ...marker(MOST_CATEGORIES), fill: "#6d747b" } });
    return { keyOf: codes.map((code) => Math.min(code, MOST_CATEGORIES)), keys };
  };

  const byAmount = ({ values, codes }) => {
    const amounts = codes.map((code) => (code < 0 ? null : Number(values[code])));
    const sorted = amounts.filter((amount) => amount !== null).sort((a, b) => a - b);
    const fifths = RAMP.map((_, at) => sorted[Math.floor((at * sorted.length) / RAMP.length)]);
    const starts = [...new Set(fifths)];
    const keys = starts.map((start, at) => ({
      name: `from ${start}`,
      look: { ...marker(0), fill: RAMP[at] },
    }));
    const keyOf = amounts.map((own) => (own === null ? -1 : starts.findLastIndex((s) => s <= own)));
    return { keyOf, keys };
  };

  const byAttribute = (attribute) => {
    const { values } = attribute;
    const isAmount = values.length > MOST_CATEGORIES && values.every((own) => isFinite(own));
    const colouring = isAmount ? byAmount(attribute) : byCategory(attribute);
    return { ...colouring, confidence: report.levels[0].confidence };
  };

  const levelName = (at) => ["camp", "faction"][at] ?? `faction, level ${at + 1}`;
  const choices = [
    ...report.levels.map((level, at) => ({ name: levelName(at), colour: () => byLevel(level) })),
    ...report.attributes.map((own) => ({ name: own.name, colour: () => byAttribute(own) })),
  ];

  const position = (node) => [report.x[node] * width, (1 - report.y[node]) * height];

  const label = (text, [x, y]) => {
    const room = Math.min(4.2 * text.length + 4, width / 2);
    const place = { x: Math.min(Math.max(x, room), width - room), y: Math.max(y, 16) };
    return drawn("text", { ...place, "text-anchor": "middle" }, text);
  };

  const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

  /** Each group's name at its middle, or above it if it is tight, unless another's is there. */
  const groupLabels = (keys, members) => {
    const taken = [];
    return keys.slice(0, MOST_KEYS).flatMap((key, at) => {
      const points = (members.get(at) ?? []).map(position);
      if (!points.length) return [];
      const [x, middle] = [0, 1].map((axis) => median(points.map((point) => point[axis])));
      const reach = median(points.map(([u, v]) => Math.hypot(u - x, v - middle)));
      const y = reach < 25 ? middle - 1.5 * reach - 16 : middle;
      if (taken.some(([u, v]) => Math.abs(u - x) < 90 && Math.abs(v - y) < 18)) return [];
      taken.push([x, y]);
      return [label(key.name, [x, y + 5])];
    });
  };

  const drawChoice = () => {
    plot.querySelector("#choice")?.remove();
    if (chosen === null || report.x[chosen] === null) return;
    const [cx, cy] = position(chosen);
    const ring = drawn("circle", { class: "chosen", cx, cy, r: 10 });
    plot.append(drawn("g", { id: "choice" }, ring, label(report.names[chosen], [cx, cy - 15])));
  };

  const drawLegend = (keys, members) => {
    const used = [...keys.keys(), -1].filter((at) => members.has(at));
    const entries = used.slice(0, MOST_KEYS).map((at) => {
      const { name, look } = keys[at] ?? { name: "not known", look: marker(-1) };
      const size = ` (${count(members.get(at).length)})`;
      return element("li", {}, swatch(look), element("bdi", {}, name), size);
    });
    if (used.length > MOST_KEYS)
      entries.push(element("li", {}, `and ${used.length - MOST_KEYS} more`));
    document.getElementById("legend").replaceChildren(...entries);
  };

  const draw = () => {
    width = plot.clientWidth || 800;
    height = Math.min(Math.max(0.5 * width, 360), 540);
    const { keyOf, keys, confidence, namesGroups } = choices[menu.selectedIndex].colour();
    const members = new Map();
    for (const node of placed) {
      if (!members.has(keyOf[node])) members.set(keyOf[node], []);
      members.get(keyOf[node]).push(node);
    }
    const radius = Math.min(7, Math.max(1.8, 0.16 * Math.sqrt((width * height) / shown.length)));
    const dots = drawn("g", {});
    for (const node of shown) {
      const dot = drawn("path", {
        ...(keys[keyOf[node]]?.look ?? marker(-1)),
        class: "dot",
        "data-node": node,
        transform: `translate(${position(node)}) scale(${radius})`,
        "vector-effect": "non-scaling-stroke",
        "fill-opacity": (0.12 + 0.8 * confidence[node] ** 2).toFixed(2),
      });
      dot.append(drawn("title", {}, report.names[node]));
      dots.append(dot);
    }
    const frames = report.frames.flatMap(([x, y, w, h, part]) => {
      const box = { x: x * width, y: (1 - y - h) * height, width: w * width, height: h * height };
      const title = drawn("text", { class: "part", x: box.x + 8, y: box.y + 18 }, `Part ${part}`);
      return report.frames.length > 1 ? [drawn("rect", { class: "frame", ...box }), title] : [];
    });
    plot.setAttribute("viewBox", `0 0 ${width} ${height}`);
    plot.replaceChildren(...frames, dots, ...(namesGroups ? groupLabels(keys, members) : []));
    drawLegend(keys, members);
    drawChoice();
  };

  const notes = [];
  if (stride > 1) notes.push(`One ${report.nouns.node} in ${stride} is drawn.`);
  if (placed.length < report.x.length) {
    notes.push(
      `Not drawn, having no vote or lying in another part: ${count(report.x.length - placed.length)}.`,
    );
  }
  document.getElementById("map-note").textContent = notes.join(" ");

  menu.append(...choices.map(({ name }, at) => element("option", { value: at }, name)));
  const asked = report.attributes.findIndex(({ name }) => name === report.colorBy);
  menu.selectedIndex = asked < 0 ? 0 : report.levels.length + asked;
  menu.addEventListener("change", draw);
  addEventListener("resize", () => plot.clientWidth !== width && draw());
  document.addEventListener("nodechosen", ({ detail }) => {
    chosen = detail;
    drawChoice();
  });
  draw();
}
