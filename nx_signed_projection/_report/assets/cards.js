// The panel beside the map: one person's card, one link's, or else the strongest links.
/* global report, element, swatch, count, capital, groupLook, groupTitle, itemTitle, timeChart */
/* global shown, go, whenShown, nodeOf, nodeKeys, currentView, passesFilter, personOf, votesOf */
/* global WORDS, tally, percentOf */
/* exported nodeButton */
"use strict";

function nodeButton(node) {
  const party = report.attributes.find(({ name }) => name === report.by);
  const own = element("button", { type: "button", class: "node", "data-node": node });
  own.append(element("bdi", {}, report.names[node]));
  const value = party?.values[party.codes[node]];
  if (value === undefined) return [own];
  const name = element("bdi", {}, /^\d+$/.test(value) ? `${party.name} ${value}` : value);
  return [own, " ", element("span", { class: "quiet" }, "(", name, ")")];
}

{
  const FIRST_SHOWN = 6;
  const MOST_VOTES_LISTED = 300;

  const card = document.getElementById("card");
  const overview = document.getElementById("overview");
  const camps = report.levels[0];
  const { nouns, items } = report;

  const text = (words) => element("bdi", {}, words);
  const quiet = (...words) => element("span", { class: "quiet" }, ...words);
  const paragraph = (...words) => element("p", {}, ...words);
  const nItems = (n) => `${count(n)} ${n === 1 ? nouns.item : nouns.items}`;

  /** A model's chance is never a certainty, so it is not rounded up to one. */
  const percent = (chance) => (chance >= 0.995 ? "over 99%" : percentOf(chance));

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
      const kept = rows.length < total ? ` (listing ${rows.length} of ${count(total)})` : "";
      const summary = element("summary", {}, `${count(rows.length - FIRST_SHOWN)} more${kept}`);
      parts.push(element("details", { class: "more" }, summary, rest));
    }
    return parts;
  };

  const linkButton = ({ u, v, agreed, trials, excess }, first = u) => {
    const ends = { "data-node": first, "data-with": first === u ? v : u };
    const words = `agree on ${percentOf(agreed / trials)} of ${count(trials)}; expected ${percentOf(agreed / trials - excess)}`;
    return element("button", { type: "button", class: "node pair", ...ends }, words);
  };

  const places = (node) => {
    const nTies = report.nTies[node];
    if (!nTies) return [paragraph("Never voted for or against, and so is in no camp.")];
    if (camps.group[node] < 0)
      return [
        paragraph(
          `Answered only ${nItems(nTies)}${personOf(node)[1] === undefined ? "" : " under this id"}, and so is left in no camp.`,
        ),
      ];
    const camp = groupTitle(camps.names[camps.group[node]]);
    if (report.straddlers.includes(node)) {
      const why = `The map and the tables mix the votes before and after the switch, and so put this ${nouns.node} in`;
      return [element("p", { class: "quiet" }, `${why} `, text(camp), ". That says little.")];
    }
    if (nTies < report.fewestVotes && camps.names.length > 1) {
      const words = `Answered only ${nItems(nTies)}: too few to tell the camp. The tables count this ${nouns.node} in `;
      return [paragraph(words, text(camp), ".")];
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
      return element("p", { class: "place" }, swatch(groupLook(nameAt(level))), title, sureness);
    });
  };

  const stints = (node) =>
    (report.stints[node] ?? []).map(([party, n, first, last]) => {
      const days = first === undefined ? "" : `, ${first} to ${last}`;
      const name = element("strong", {}, text(party || "No party"));
      return element("p", { class: "stint" }, name, `${days}: ${nItems(n)}`);
    });

  const facts = (node) => {
    const known = report.attributes.filter(({ codes }) => codes[node] >= 0);
    const parts = known.flatMap((own) => [
      " · ",
      text(own.name),
      ": ",
      text(own.values[own.codes[node]]),
    ]);
    const id = report.ids[node] === report.names[node] ? [] : [" · id: ", text(report.ids[node])];
    const cast = `Votes cast: ${count(report.nTies[node])}`;
    return element("p", { class: "quiet" }, cast, ...id, ...parts);
  };

  const partners = (node, sign) => {
    const view = currentView();
    const total = (sign > 0 ? view.nAllies : view.nFoes)[node];
    const kept = view.ofNode[node].filter((link) => link.sign === sign);
    const entries = kept
      .slice(0, view.nKept ?? kept.length)
      .map((link) => [...nodeButton(link.u === node ? link.v : link.u), linkButton(link, node)]);
    const kind = sign > 0 ? "allies" : "foes";
    const heading = view.isGiven ? `${capital(kind)} beyond ${view.given}` : `Validated ${kind}`;
    const body = entries.length ? list(entries, total) : [quiet("None is proven.")];
    return element(
      "div",
      { class: kind },
      element("h4", {}, `${heading} (${count(total)})`),
      ...body,
    );
  };

  const itemEntry = (item, ...words) => {
    const date = items.dates?.[item] ? `${items.dates[item]}. ` : "";
    return [text(itemTitle(item)), element("span", { class: "quiet note" }, date, ...words)];
  };

  const dissents = (node) => {
    const { counts, items: own } = report.dissents;
    const camp = items.groupings.camps.find(({ name }) => name === camps.names[camps.group[node]]);
    const entries = own[node].map((signed) => {
      const item = Math.abs(signed) - 1;
      const rest = camp ? ` The camp: ${tally(camp.yes[item], camp.no[item])}.` : "";
      return itemEntry(item, `${capital(WORDS.did[Math.sign(signed)])}.${rest}`);
    });
    const title = element("h4", {}, `Votes against most of the camp (${count(counts[node])})`);
    const body = entries.length ? list(entries, counts[node]) : [quiet("There were none.")];
    return element("div", { class: "dissents" }, title, ...body);
  };

  const course = (node) => {
    const own = report.changes?.courses[node];
    if (!own?.lines.length) return [];
    const lines = own.lines.map(([bloc, percents]) => {
      const spells = own.spells?.[bloc].map((share) =>
        share === null ? "few votes" : `${share}%`,
      );
      return [
        report.changes.blocs[bloc] + (spells ? `: ${spells.join(", then ")}` : ""),
        percents,
        bloc,
      ];
    });
    const about = `How often this ${nouns.node} sided with each bloc, where blocs were opposed.`;
    const chart = timeChart(lines, own, Math.max(card.clientWidth - 4, 260), 200);
    const key = quiet(about, own.marks.length ? " A dashed line marks a move." : "");
    return [element("div", { id: "course" }, element("h4", {}, "Over time"), ...chart, key)];
  };

  const personCard = (node) => {
    const start = (own) => report.stints[own]?.[0]?.[2] ?? "";
    const nodes = [...personOf(node)].sort((a, b) =>
      start(a).localeCompare(start(b), "en", { numeric: true }),
    );
    const remarks = new Set(nodes.flatMap((own) => report.remarks[own] ?? []));
    const hasMoved = report.changes?.courses[node]?.marks.length > 0;
    const details = (own) => [
      ...(nodes.length > 1 ? [element("hr", {}), ...stints(own).slice(0, 1)] : []),
      ...(currentView() ? [partners(own, 1), partners(own, -1)] : []),
      ...(camps.group[own] >= 0 && !report.straddlers.includes(own) ? [dissents(own)] : []),
      facts(own),
    ];
    return [
      element("h3", {}, text(report.names[node])),
      ...nodes.flatMap((own) => [...stints(own), ...places(own)]),
      ...[...remarks].map((remark) => paragraph(remark)),
      ...(hasMoved ? course(node) : []),
      ...nodes.flatMap(details),
      ...(hasMoved ? [] : course(node)),
    ];
  };

  /** Those that speak for the link's sign, first where the two had the least company. */
  const votesBehind = ({ u, v, sign }) => {
    if (!report.votes) return [paragraph("The single votes are too many for this page to hold.")];
    const [first, second] = [votesOf(u), votesOf(v)];
    const everyone = (item, side) =>
      items.groupings.camps.reduce((n, own) => n + own[side][item], 0);
    const groupOf = (node) => {
      const party = items.groupings.parties?.[report.partyOf[node]];
      const isParty = currentView().given === report.party && party && !report.stints[node]?.[1];
      return (item) =>
        isParty
          ? [party.name, party.yes[item], party.no[item]]
          : ["Everyone", everyone(item, "yes"), everyone(item, "no")];
    };
    const [ofFirst, ofSecond] = [groupOf(u), groupOf(v)];
    const company = ([, yes, no], vote) => (vote > 0 ? yes : no) / (yes + no);
    const chance = (item) =>
      company(ofFirst(item), first.get(item)) * company(ofSecond(item), second.get(item));
    const found = [...first.keys()]
      .filter((item) => first.get(item) * second.get(item) === sign)
      .map((item) => [chance(item), item])
      .sort((a, b) => a[0] - b[0]);
    const entries = found.slice(0, MOST_VOTES_LISTED).map(([, item]) => {
      const did = (node, votes) => [
        text(report.shortNames[node]),
        ` ${WORDS.did[votes.get(item)]}`,
      ];
      const who =
        sign > 0
          ? [`Both ${WORDS.did[first.get(item)]}`]
          : [...did(u, first), ", and ", ...did(v, second)];
      const groups = new Map([ofFirst(item), ofSecond(item)].map(([name, ...own]) => [name, own]));
      const tallies = [...groups].flatMap(([name, own]) => [
        " ",
        text(name),
        `: ${tally(...own)}.`,
      ]);
      return itemEntry(item, ...who, ".", ...tallies);
    });
    const title = `Where they ${sign > 0 ? "agreed" : "differed"} (${count(found.length)}), the most unusual first`;
    return [
      element("div", { id: "behind" }, element("h4", {}, title), ...list(entries, found.length)),
    ];
  };

  const linkCard = (first, second) => {
    const view = currentView();
    const link = view?.ofNode[first].find(
      ({ u, v }) => first !== second && (u === second || v === second),
    );
    const heading = element("h3", {}, ...nodeButton(first), " and ", ...nodeButton(second));
    if (!link) {
      const words = view?.nKept
        ? "These two may be linked, but this page keeps only the strongest links, and theirs is not among them."
        : "No link between these two is shown in this view.";
      return [heading, paragraph(words)];
    }
    const rate = link.agreed / link.trials;
    const compared = view.countsAbsences
      ? ", counting two absences as agreement"
      : " that both answered";
    const model = view.isGiven ? `Their ${view.given} and their habits` : "Chance";
    const kind = element("strong", {}, link.sign > 0 ? "A positive link. " : "A negative link. ");
    return [
      heading,
      paragraph(
        kind,
        `They agree on ${count(link.agreed)} of the ${nItems(link.trials)}${compared}, or ${percentOf(rate)}. `,
        `${model} would give ${percentOf(rate - link.excess)}, so the link's size is ${(100 * Math.abs(link.excess)).toFixed(1)} points. `,
        element("span", { class: "quiet unbroken" }, `p = ${pValue(link.log10P)}`),
      ),
      ...votesBehind(link),
    ];
  };

  /** The surest go first. Each node comes once, or one rebel's many links would fill the list. */
  const strongestLinks = () => {
    const links = (currentView()?.links ?? []).filter(passesFilter);
    links.sort((a, b) => (a.log10P ?? -1e9) - (b.log10P ?? -1e9));
    return [1, -1].flatMap((sign) => {
      const [told, entries] = [new Set(), []];
      for (const link of links) {
        if (entries.length === FIRST_SHOWN - 2) break;
        if (link.sign !== sign || told.has(link.u) || told.has(link.v)) continue;
        told.add(link.u).add(link.v);
        entries.push([...nodeButton(link.u), " and ", ...nodeButton(link.v), linkButton(link)]);
      }
      const title = element("h3", {}, `Strong ${sign > 0 ? "positive" : "negative"} links`);
      return entries.length ? [title, ...list(entries, 0)] : [];
    });
  };

  const reveal = () => {
    card.focus({ preventScroll: true });
    const { top } = card.getBoundingClientRect();
    if (top < 0 || top > 0.6 * innerHeight) {
      const isBeside = card.offsetLeft > card.offsetWidth / 2;
      (isBeside ? document.getElementById("map") : card).scrollIntoView();
    }
  };

  whenShown((isFromAddress) => {
    const [first, second] = [shown.node, shown.with].map(nodeOf);
    card.hidden = first === null;
    overview.hidden = !card.hidden;
    document.getElementById("strongest").replaceChildren(...(card.hidden ? strongestLinks() : []));
    if (card.hidden) return card.replaceChildren();
    if (first === undefined || second === undefined) {
      const id = text(first === undefined ? shown.node : shown.with);
      card.replaceChildren(
        element("h3", {}, "Unknown id"),
        paragraph(`No ${nouns.node} on this page has the id “`, id, "”."),
      );
    } else card.replaceChildren(...(second === null ? personCard(first) : linkCard(first, second)));
    const close = element("button", { type: "button", class: "close" }, "Close");
    close.addEventListener("click", () => {
      go({ node: "", with: "" });
      document.getElementById("plot").focus({ preventScroll: true });
    });
    const address = element("a", { href: `#${new URLSearchParams(shown)}` }, "Link to this card");
    card.append(element("p", { class: "controls" }, address));
    card.prepend(close);
    card.parentElement.scrollTop = 0;
    if (isFromAddress) reveal();
  });

  document.addEventListener("click", ({ target }) => {
    const { node, with: other, links } = target.closest("[data-node], [data-links]")?.dataset ?? {};
    if (node === undefined && !links) return;
    go({
      node: nodeKeys[node],
      with: nodeKeys[other],
      ...(links ? { links, sign: "", size: "" } : {}),
    });
    if (card.hidden) document.getElementById("map").scrollIntoView();
    else reveal();
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && go({ node: "", with: "" }));
}
