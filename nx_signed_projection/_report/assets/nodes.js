// The search, and the card of one node.
/* global report, element, marker, swatch, count, groupTitle, itemTitle, matcher, timeChart */
"use strict";

{
  const MOST_MATCHES = 20;
  const FIRST_SHOWN = 6;

  const box = document.getElementById("search");
  const card = document.getElementById("card");
  const camps = report.levels[0];
  const party = report.attributes.find(({ name }) => name === report.by);
  const search = matcher(report.names.map((name, node) => `${name} ${report.ids[node]}`));

  const text = (words) => element("bdi", {}, words);
  const quiet = (...words) => element("span", { class: "quiet" }, ...words);

  const button = (node) => {
    const own = element("button", { type: "button", class: "node", "data-node": node });
    own.append(text(report.names[node]));
    const value = party?.values[party.codes[node]];
    if (value === undefined) return [own];
    return [own, " (", text(/^\d+$/.test(value) ? `${party.name} ${value}` : value), ")"];
  };

  /** A model's chance is never a certainty, so it is not rounded up to one. */
  const percent = (chance) => (chance >= 0.995 ? "over 99%" : `${Math.round(100 * chance)}%`);

  /** From the logarithm, since many p-values are too small for a number. */
  const pValue = (log10) => {
    if (log10 === null) return "0";
    if (log10 >= -3) return (10 ** log10).toPrecision(2);
    const whole = Math.floor(log10);
    const [mantissa, carry] = (10 ** (log10 - whole)).toExponential(1).split("e");
    return `${mantissa}e${whole + Number(carry)}`;
  };

  /** The first few entries, and the rest folded away. */
  const list = (entries, total) => {
    const rows = entries.map((entry) => element("li", {}, ...entry));
    const parts = [element("ol", {}, ...rows.slice(0, FIRST_SHOWN))];
    if (rows.length > FIRST_SHOWN) {
      const rest = element("ol", { start: FIRST_SHOWN + 1 }, ...rows.slice(FIRST_SHOWN));
      const kept =
        rows.length < total ? ` (this page keeps ${rows.length} of ${count(total)})` : "";
      const summary = element("summary", {}, `${count(rows.length - FIRST_SHOWN)} more${kept}`);
      parts.push(element("details", { class: "more" }, summary, rest));
    }
    return parts;
  };

  const hasSwitched = (node) => report.changes?.courses[node]?.hasSwitched;

  const places = (node) => {
    if (camps.group[node] < 0)
      return [element("p", {}, "Never voted for or against, and so is in no camp.")];
    if (hasSwitched(node)) {
      const camp = `camp ${camps.names[camps.group[node]]}`;
      const why = "That rests on the votes of both sides of the switch, and so says little.";
      return [element("p", { class: "quiet" }, `Counted in ${camp}. ${why}`)];
    }
    const nameAt = (level) => level?.names[level.group[node]];
    const levels = report.levels.filter(
      (level, at) => nameAt(level) !== nameAt(report.levels[at - 1]),
    );
    return levels.map((level) => {
      const title = element("strong", {}, groupTitle(nameAt(level)));
      const rival = level.names[level.runnerUp[node]];
      const sureness =
        rival === undefined
          ? ", with no other to compare."
          : `, with ${percent(level.confidence[node])} confidence. Next likeliest: ${groupTitle(rival).replace(/^./, (first) => first.toLowerCase())}.`;
      return element("p", { class: "place" }, swatch(marker(camps.group[node])), title, sureness);
    });
  };

  const facts = (node) => {
    const known = report.attributes.filter(({ codes }) => codes[node] >= 0);
    const parts = known.flatMap((own) => [
      " · ",
      text(own.name),
      ": ",
      text(own.values[own.codes[node]]),
    ]);
    const id = report.ids[node] === report.names[node] ? [] : [" · id: ", text(report.ids[node])];
    return element(
      "p",
      { class: "quiet" },
      `Votes cast: ${count(report.nTies[node])}`,
      ...id,
      ...parts,
    );
  };

  const partners = (node, kind, heading) => {
    const { counts, nodes, log10P } = report.links[kind];
    const entries = nodes[node].map((other, at) => [
      ...button(other),
      " ",
      element("span", { class: "quiet unbroken" }, `p = ${pValue(log10P[node][at])}`),
    ]);
    const title = element("h4", {}, `${heading} (${count(counts[node])})`);
    const body = entries.length ? list(entries, counts[node]) : [quiet("None is proven.")];
    return element("div", { id: kind }, title, ...body);
  };

  const dissents = (node) => {
    const { counts, items } = report.dissents;
    const column = report.items.camps.indexOf(camps.names[camps.group[node]]);
    const entries = items[node].map((signed) => {
      const item = Math.abs(signed) - 1;
      let vote = ` Voted ${signed > 0 ? "for" : "against"}.`;
      if (column >= 0) {
        const [yes, no] = [report.items.positive, report.items.negative].map(
          (own) => own[column][item],
        );
        vote += ` The camp: ${count(yes)} for, ${count(no)} against.`;
      }
      return [text(itemTitle(item)), quiet(vote)];
    });
    const title = element("h4", {}, `Votes against most of the camp (${count(counts[node])})`);
    const body = entries.length ? list(entries, counts[node]) : [quiet("There were none.")];
    return element("div", { id: "dissents" }, title, ...body);
  };

  const course = (node) => {
    const own = report.changes?.courses[node];
    if (!own?.lines.length) return [];
    const lines = own.lines.map(([bloc, percents]) => [report.changes.blocs[bloc], percents, bloc]);
    const about = `The share of contested ${report.nouns.items} voted with each bloc, over time.`;
    const chart = timeChart(lines, own.marks, Math.min(card.clientWidth - 30, 760), 180);
    const key = quiet(about, own.marks.length ? " A dashed line marks a move." : "");
    return [element("div", { id: "course" }, element("h4", {}, "Over time"), ...chart, key)];
  };

  const show = (node) => {
    card.hidden = document.getElementById("link-note").hidden = node === null;
    card.replaceChildren();
    document.dispatchEvent(new CustomEvent("nodechosen", { detail: node }));
    if (node === null) return;
    const remarks = (report.remarks[node] ?? []).map((remark) => element("p", {}, remark));
    card.append(
      element("h3", {}, text(report.names[node])),
      ...(hasSwitched(node) ? [...remarks, ...places(node)] : [...places(node), ...remarks]),
      facts(node),
      ...course(node),
    );
    if (report.links) {
      const lists = [
        partners(node, "allies", "Validated allies"),
        partners(node, "foes", "Validated foes"),
      ];
      card.append(element("div", { class: "columns" }, ...lists));
    }
    if (camps.group[node] >= 0 && !hasSwitched(node)) card.append(dissents(node));
    const address = `#node=${encodeURIComponent(report.ids[node])}`;
    card.append(
      element("p", { class: "controls" }, element("a", { href: address }, "Link to this card")),
    );
  };

  const open = (node) => {
    show(node);
    card.focus({ preventScroll: true });
    card.scrollIntoView();
  };

  const openAddress = () => {
    const node = report.ids.findIndex((id) => location.hash === `#node=${encodeURIComponent(id)}`);
    if (node >= 0) open(node);
  };

  box.addEventListener("input", () => {
    const query = box.value.trim().toLowerCase();
    // A whole name comes first, then one that starts so, then one with the words in this order.
    const rank = (node) => {
      const name = report.names[node].toLowerCase();
      return [name === query, name.startsWith(query), name.includes(query), true].indexOf(true);
    };
    const found = query ? search(query).sort((a, b) => rank(a) - rank(b)) : [];
    const listed = found.length > 1 ? found.slice(0, MOST_MATCHES) : [];
    const cut = found.length > MOST_MATCHES ? `; here are the first ${MOST_MATCHES}` : "";
    const status =
      ["No name matches.", "One name matches."][found.length] ??
      `${count(found.length)} names match${cut}.`;
    document.getElementById("search-status").textContent = query ? status : "";
    document
      .getElementById("matches")
      .replaceChildren(...listed.map((node) => element("li", {}, ...button(node))));
    show(found[0] ?? null);
  });
  box.addEventListener("keydown", ({ key }) => key === "Enter" && !card.hidden && card.focus());
  document.addEventListener("click", ({ target }) => {
    const source = target.closest("[data-node]");
    if (source) open(Number(source.dataset.node));
  });
  addEventListener("hashchange", openAddress);
  openAddress();
}
