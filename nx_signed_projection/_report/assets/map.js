// The map of the nodes, with the links drawn on it.
/* global report, element, drawn, marker, swatch, count, shown, go, whenShown, nodeOf, nodeKeys */
/* global colourings, currentView, passesFilter, personOf, namePlacer, zoomer */
"use strict";

{
  const MOST_DOTS = 8000;
  const MOST_KEYS = 24;
  const MOST_LINKS = { 1: 600, [-1]: 120 };
  const FEW_LINKS = 400;
  const NAMES_TRIED = 700;

  const plot = document.getElementById("plot");
  const menu = document.getElementById("colour-by");
  const isPlaced = (node) => report.x[node] !== null;
  const placed = [...report.x.keys()].filter(isPlaced);
  const stride = Math.ceil(placed.length / MOST_DOTS);
  const sample = placed.filter((_, at) => at % stride === 0);
  const usualColouring = colourings.has(report.colorBy) ? report.colorBy : "camp";
  let [width, height] = [0, 0];
  let [dots, litDots, links, labels, radius] = [[], [], [], [], 0];

  const point = (x, y) => {
    const [across, down] = zoom.project(x, 1 - y);
    return [across * width, down * height];
  };
  const position = (node) => point(report.x[node], report.y[node]);
  const isInSight = (node) => {
    const [x, y] = position(node);
    return isPlaced(node) && x >= 0 && x <= width && y >= 0 && y <= height;
  };

  /** The strongest, but only a few at one node, so that no corner of the map takes them all. */
  const strongest = (candidates, sign) => {
    const own = candidates.filter((link) => link.sign === sign);
    const most = shown.sign ? MOST_LINKS[1] : MOST_LINKS[sign];
    const nLinked = new Set(own.flatMap(({ u, v }) => [u, v])).size;
    const mostAtOne = Math.min(Math.ceil((2 * most) / nLinked), sign > 0 || shown.sign ? 6 : 2);
    const degrees = new Uint16Array(report.ids.length);
    const found = [];
    for (const link of own) {
      if (found.length === most) break;
      if (Math.max(degrees[link.u], degrees[link.v]) >= mostAtOne) continue;
      found.push(link);
      degrees[link.u]++;
      degrees[link.v]++;
    }
    return found;
  };

  /** The links to draw, and what to say of them. */
  const chooseLinks = (chosen, partner) => {
    const view = currentView();
    if (!view) return [[], ""];
    if (chosen.length && !chosen.some(isPlaced))
      return [[], `${report.names[chosen[0]]} is not on the map.`];
    const all = chosen.length ? chosen.flatMap((node) => view.ofNode[node]) : view.links;
    const sum = (own) =>
      own.reduce((total, node) => total + view.nAllies[node] + view.nFoes[node], 0);
    const total = chosen.length ? sum(chosen) : sum([...report.ids.keys()]) / 2;
    let found = all.filter(({ u, v }) => isPlaced(u) && isPlaced(v));
    if (partner !== null) return [found.filter(({ u, v }) => u === partner || v === partner), ""];
    const isAnyUnplaced = found.length < all.length;
    found = found.filter(passesFilter);
    const nPassing = found.length;
    if (!chosen.length && found.length > FEW_LINKS) {
      found = found.filter(({ u, v }) => isInSight(u) || isInSight(v));
      found = [...strongest(found, -1), ...strongest(found, 1)];
    }
    const whose = chosen.length ? ` of ${report.names[chosen[0]]}` : "";
    if (!total)
      return [[], `There is no link${whose} to draw, which does not show that none exists.`];
    if (found.length === total) return [found, `Links${whose} drawn: all ${count(total)}.`];
    const isThinned = view.nKept || found.length < nPassing;
    const which = chosen.length
      ? "the strongest"
      : `the strongest, a few for each ${report.nouns.node}`;
    const how = [
      isThinned && which,
      (shown.sign || shown.size) && "as filtered",
      isAnyUnplaced && "among those on the map",
    ].filter(Boolean);
    return [
      found,
      `Links${whose} drawn: ${count(found.length)} of ${count(total)} (${how.join(", ")}).`,
    ];
  };

  const drawLinks = () => {
    const largest = Math.max(...links.map(({ excess }) => Math.abs(excess)), 0.001);
    const isFew = links.length <= 60;
    const lines = links.map(({ u, v, sign, excess }) => {
      const [[x1, y1], [x2, y2]] = [position(u), position(v)];
      const thickness = ((isFew ? 3 : 1) * Math.abs(excess)) / largest + (isFew ? 1 : 0.4);
      const kind = `link ${sign > 0 ? "positive" : "negative"}`;
      return drawn("line", { x1, y1, x2, y2, class: kind, "stroke-width": thickness.toFixed(1) });
    });
    return drawn("g", { class: isFew ? "few" : "many" }, ...lines);
  };

  const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

  /** Each group's name just outside its bulk. */
  const groupNames = (keys, members, placer) =>
    keys.slice(0, MOST_KEYS).flatMap((key, at) => {
      const points = (members.get(at) ?? []).filter(isInSight).map(position);
      if (!points.length) return [];
      const middle = [0, 1].map((axis) => median(points.map((own) => own[axis])));
      const options = { isBold: true, class: "group" };
      for (let distance = 10; distance < 130; distance += 12) {
        const text = placer.place(key.name, middle, { ...options, distance });
        if (text.length) return text;
      }
      return placer.place(key.name, middle, { ...options, distance: 0, insists: true });
    });

  const drawFrames = () => {
    const frames = report.frames.flatMap(([left, bottom, w, h, part]) => {
      const [[x, y], [right, lower]] = [point(left, bottom + h), point(left + w, bottom)];
      const box = drawn("rect", { class: "frame", x, y, width: right - x, height: lower - y });
      return [box, drawn("text", { class: "part", x: x + 8, y: y + 18 }, `Part ${part}`)];
    });
    const ticks = report.ticks.flatMap(([share, time]) => {
      const [x] = point(share, 0);
      const isLong =
        Number(report.ticks.at(-1)[1].slice(0, 4)) - Number(report.ticks[0][1].slice(0, 4)) > 5;
      const text = /^\d{4}-/.test(time) ? time.slice(0, isLong ? 4 : 7) : time;
      const place = { class: "part", x, y: height - 5, "text-anchor": "middle" };
      return [
        drawn("line", { class: "frame", x1: x, x2: x, y1: 0, y2: height - 20 }),
        drawn("text", place, text),
      ];
    });
    return report.frames.length > 1 ? frames : ticks;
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
    height = Math.min(Math.max(width / 1.3, 380), 620);
    const { keyOf, keys, confidence, namesGroups } = colourings.get(menu.value)();
    const members = new Map();
    for (const node of placed) {
      if (!members.has(keyOf[node])) members.set(keyOf[node], []);
      members.get(keyOf[node]).push(node);
    }
    const [first, second] = [shown.node, shown.with].map((id) => nodeOf(id) ?? null);
    const chosen = first === null ? [] : personOf(first);
    const partner = first === null ? null : second;
    let status;
    [links, status] = chooseLinks(chosen, partner);
    document.getElementById("link-status").textContent = status;
    document.getElementById("to-card").hidden = first === null;

    // With a choice, or with only the links beyond party, all who have no part in it fade.
    const ringed = [...chosen, ...(partner === null ? [] : [partner])].filter(isPlaced);
    const lit = new Set([...ringed, ...links.flatMap(({ u, v }) => [u, v])]);
    const isSelective = ringed.length > 0 || (links.length > 0 && currentView().isGiven);
    const isLit = (node) => !isSelective || lit.has(node);
    const room = Math.sqrt((width * height * zoom.view.scale) / sample.length);
    radius = Math.min(width < 500 ? 5 : 7, Math.max(1.8, 0.15 * room));
    const placer = namePlacer(width, report.ticks.length ? height - 18 : height);
    dots = [...new Set([...sample, ...lit])].filter(isInSight);
    litDots = dots.filter(isLit);
    const marks = dots.map((node) => {
      const sureness = report.nTies[node] < report.fewestVotes ? 0.3 : confidence[node] ** 2;
      if (isLit(node)) placer.keepClear(position(node), radius - 1);
      const attributes = {
        ...(keys[keyOf[node]]?.look ?? marker(-1)),
        class: isLit(node) ? "dot" : "dot faded",
        transform: `translate(${position(node)}) scale(${radius})`,
        "fill-opacity": (0.15 + 0.85 * sureness).toFixed(2),
      };
      return drawn("path", attributes, drawn("title", {}, report.names[node]));
    });

    labels = [];
    const name = (node, options) => {
      const found = placer.place(report.shortNames[node], position(node), {
        distance: radius + 5,
        ...options,
      });
      labels.push(...found.map((text) => ({ node, text })));
      return found;
    };
    const texts = ringed.flatMap((node) =>
      name(node, { distance: radius + 8, isBold: true, insists: true, class: "group" }),
    );
    if (namesGroups && !isSelective && !report.ticks.length)
      texts.push(...groupNames(keys, members, placer));
    // A bare number tells a reader nothing until they look for it.
    const named = isSelective ? [...lit] : dots.filter((node) => !/^\d+$/.test(report.names[node]));
    const degrees = new Uint32Array(report.ids.length);
    for (const { u, v } of isSelective ? links : []) [u, v].forEach((end) => degrees[end]++);
    const inTurn = named
      .filter((node) => isInSight(node) && !ringed.includes(node))
      .sort((a, b) => degrees[b] - degrees[a]);
    for (const [at, node] of inTurn.slice(0, NAMES_TRIED).entries()) {
      texts.push(...name(node, { insists: isSelective && (lit.size < 50 || at < 10) }));
    }
    const rings = ringed
      .map(position)
      .map(([cx, cy]) => drawn("circle", { class: "chosen", cx, cy, r: radius + 4 }));
    plot.setAttribute("viewBox", `0 0 ${width} ${height}`);
    plot.replaceChildren(...drawFrames(), drawLinks(), ...marks, ...rings, ...texts);
    drawLegend(keys, members);
  };

  const nearest = (things, distanceTo, limit) => {
    const distances = things.map(distanceTo);
    const least = distances.reduce((a, b) => Math.min(a, b), limit);
    return things[distances.indexOf(least)];
  };

  /** A dot or a name that is hit comes before a link, and a link before a dot that is only near. */
  const pick = ([across, down]) => {
    const [x, y] = [across * width, down * height];
    const toNode = (node) => Math.hypot(position(node)[0] - x, position(node)[1] - y);
    const toLink = ({ u, v }) => {
      const [[x1, y1], [x2, y2]] = [position(u), position(v)];
      const along =
        ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / Math.hypot(x2 - x1, y2 - y1) ** 2;
      const share = Math.min(Math.max(along || 0, 0), 1);
      return Math.hypot(x1 + share * (x2 - x1) - x, y1 + share * (y2 - y1) - y);
    };
    const label = labels.find(({ text }) => {
      const box = text.getBBox();
      return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
    });
    const hit = nearest(litDots, toNode, radius + 1) ?? label?.node;
    const link = hit === undefined && nearest(links, toLink, 5);
    if (link) go({ node: nodeKeys[link.u], with: nodeKeys[link.v] });
    else go({ node: nodeKeys[hit ?? nearest(dots, toNode, 16)], with: "" });
  };

  const zoom = zoomer(plot, draw, pick);

  const notes = [];
  if (stride > 1) notes.push(`One ${report.nouns.node} in ${stride} is drawn.`);
  if (placed.length < report.x.length) {
    notes.push(
      `Not drawn, being in no camp or in another part: ${count(report.x.length - placed.length)}.`,
    );
  }
  document.getElementById("map-note").textContent = notes.join(" ");

  menu.append(...[...colourings.keys()].map((name) => element("option", { value: name }, name)));
  menu.addEventListener("change", () =>
    go({ colour: menu.value === usualColouring ? "" : menu.value }),
  );
  addEventListener("resize", () => plot.clientWidth !== width && draw());
  whenShown(() => {
    menu.value = colourings.has(shown.colour) ? shown.colour : usualColouring;
    const node = nodeOf(shown.node) ?? null;
    draw();
    if (node !== null && isPlaced(node) && !isInSight(node)) {
      zoom.centreOn(report.x[node], 1 - report.y[node]);
    }
  });
}
