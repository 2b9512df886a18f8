// The table of all items, to sort and filter.
/* global report, element, swatch, count, capital, groupLook, groupTitle, itemTitle, matcher */
/* global shown, go, whenShown, WORDS, tally, percentOf */
"use strict";

{
  const ROWS_AT_ONCE = 400;
  const GROUPING_OF_KIND = { "dividing factions": "factions", "splitting a party": "parties" };

  const { items } = report;
  const [table, filter, kind, grouping, more] = [
    "item-table",
    "item-filter",
    "item-kind",
    "item-columns",
    "more-items",
  ].map((id) => document.getElementById(id));
  const search = matcher(
    items.labels.map(
      (_, item) => `${itemTitle(item)} ${items.ids[item]} ${items.dates?.[item] ?? ""}`,
    ),
  );
  const collator = new Intl.Collator("en", { numeric: true });
  const kinds = new Map(Object.entries(items.kinds).map(([name, own]) => [name, new Set(own)]));
  const isOfKind = (name, item) => kinds.get(name)?.has(item) ?? false;
  const margin = (item) =>
    items.groupings.camps.reduce((n, own) => n + own.yes[item] - own.no[item], 0);

  /** A bill's number is written in many ways, such as "H.R. 4016" and "HR4016". */
  const withCode = (query) => {
    const [, letters, digits] = /^([a-z]+)(\d+)$/i.exec(query.replace(/[\s.-]/g, "")) ?? [];
    if (!letters) return [];
    const code = new RegExp(`(?<![a-z.])${[...letters, digits].join("[ .-]*")}(?!\\d)`, "i");
    return [...items.labels.keys()].filter((item) => code.test(itemTitle(item)));
  };
  const found = (query) => {
    const coded = withCode(query);
    return coded.length ? coded : search(query);
  };

  const number = (heading, text) =>
    element("td", { class: "number", "data-heading": heading }, text);

  // A column has a heading, a key to sort by (null goes last), and a cell for each item.
  const titleColumn = {
    heading: [capital(report.nouns.item)],
    key: itemTitle,
    cell: (item) => {
      const cell = element("th", { scope: "row" }, element("bdi", {}, itemTitle(item)));
      const isRejected = isOfKind("common ground", item) && margin(item) < 0;
      const tags = [
        isOfKind(items.mostlyPassed, item) && items.mostlyPassed,
        isRejected && "rejected by every camp",
      ];
      for (const tag of tags.filter(Boolean))
        cell.append(" ", element("span", { class: "tag" }, tag));
      return cell;
    },
  };

  const divisionColumn = {
    heading: ["Division"],
    // However united its few votes, an item that most passed on does not sink to the common ground.
    key: (item) => Math.max(items.division[item], isOfKind(items.mostlyPassed, item) ? 0 : -1),
    cell: (item) => number("Division", items.division[item].toFixed(2).replace("-0.00", "0.00")),
  };

  const plainColumn = (title, key, text) => ({
    heading: [title],
    key,
    cell: (item) => number(title, key(item) === null ? "" : text(key(item))),
  });

  const groupColumn = ({ name, yes, no }, isParty, isAlone) => {
    const ownTitle = name === "rest" ? "The rest" : groupTitle(name);
    const title = isParty ? name : isAlone ? "Everyone" : ownTitle;
    const support = (item) => (yes[item] + no[item] ? yes[item] / (yes[item] + no[item]) : null);
    const cell = (item) => {
      const made = element("td", { "data-heading": title });
      made.classList.toggle("empty", support(item) === null);
      if (support(item) !== null) {
        const bar = element("span", { style: `width: ${100 * support(item)}%` });
        const picture = element("span", { class: "bar", "aria-hidden": "true" }, bar);
        made.append(
          element("span", { class: "share" }, picture, `${percentOf(support(item))} ${WORDS.yes}`),
        );
      }
      const words = support(item) === null ? "no votes" : tally(yes[item], no[item]);
      made.append(element("span", { class: "tally" }, words));
      return made;
    };
    const heading = [...(isParty ? [] : [swatch(groupLook(name))]), element("bdi", {}, title)];
    return { heading, key: support, cell };
  };

  /** The widest gap in support between two factions of one camp. */
  const factionGap = (item) => {
    const shares = new Map();
    for (const { name, yes, no } of items.groupings.factions) {
      const [camp, n] = [name.split(".")[0], yes[item] + no[item]];
      if (n >= 3) shares.set(camp, [...(shares.get(camp) ?? []), yes[item] / n]);
    }
    return Math.max(0, ...[...shares.values()].map((own) => Math.max(...own) - Math.min(...own)));
  };

  /** The first column that is returned is the one to sort by. */
  const columnsOf = (name) => {
    const groups = items.groupings[name];
    const measure = {
      camps: divisionColumn,
      factions: plainColumn("Gap", factionGap, percentOf),
      parties: plainColumn("Split", (item) => items.splits[item], percentOf),
    }[name];
    const own = groups.map((group) => groupColumn(group, name === "parties", groups.length === 1));
    const date = plainColumn("Date", (item) => items.dates[item] || null, String);
    const passes = plainColumn(capital(report.nouns.passes), (item) => items.passes[item], count);
    const hasPasses = items.passes?.some((n) => n > 0);
    return [
      measure,
      [
        titleColumn,
        ...(items.dates ? [date] : []),
        measure,
        ...own,
        ...(hasPasses ? [passes] : []),
      ],
    ];
  };

  let [sortedBy, columns] = [null, []];
  let direction = -1;
  let matches = [];
  let listed = null;

  const sorted = (chosen) => {
    const keys = new Map(chosen.map((item) => [item, sortedBy.key(item)]));
    return chosen.sort((first, second) => {
      const [a, b] = [keys.get(first), keys.get(second)];
      if (a === null || b === null) return (a === null) - (b === null);
      return direction * (typeof a === "string" ? collator.compare(a, b) : a - b);
    });
  };

  const addRows = () => {
    const body = table.tBodies[0];
    for (const item of matches.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE)) {
      body.append(element("tr", {}, ...columns.map((column) => column.cell(item))));
    }
    more.hidden = body.rows.length === matches.length;
    const part = more.hidden ? "" : `; the first ${count(body.rows.length)} are listed`;
    const status = `${count(matches.length)} of ${count(items.labels.length)} ${report.nouns.items}${part}.`;
    document.getElementById("item-status").textContent = status;
  };

  const refresh = () => {
    matches = sorted(
      found(filter.value).filter((item) => !kind.value || isOfKind(kind.value, item)),
    );
    for (const column of columns) {
      const order = direction > 0 ? "ascending" : "descending";
      column.header.setAttribute("aria-sort", column === sortedBy ? order : "none");
    }
    table.tBodies[0].replaceChildren();
    table.parentElement.scrollTop = 0;
    addRows();
  };

  const setColumns = (name) => {
    [sortedBy, columns] = columnsOf(name);
    direction = -1;
    for (const column of columns) {
      const button = element("button", { type: "button" }, ...column.heading);
      column.header = element("th", { scope: "col" }, button);
      column.header.addEventListener("click", () => {
        const usual = column === titleColumn ? 1 : -1;
        direction = column === sortedBy ? -direction : usual;
        sortedBy = column;
        refresh();
      });
    }
    table.tHead.replaceChildren(element("tr", {}, ...columns.map(({ header }) => header)));
  };

  const options = (names) => names.map((name) => element("option", {}, name));
  const groupings = Object.keys(items.groupings);
  kind.append(...options([...kinds.keys()]));
  grouping.append(...options(groupings));
  grouping.parentElement.hidden = groupings.length < 2;
  filter.addEventListener("input", () => go({ filter: filter.value }, { replaces: true }));
  kind.addEventListener("change", () =>
    go({ show: kind.value, columns: GROUPING_OF_KIND[kind.value] ?? shown.columns }),
  );
  grouping.addEventListener("change", () => go({ columns: grouping.value }));
  more.addEventListener("click", addRows);
  whenShown((isFromAddress) => {
    filter.value = shown.filter ?? "";
    kind.value = kinds.has(shown.show) ? shown.show : "";
    grouping.value = groupings.includes(shown.columns) ? shown.columns : "camps";
    const now = [filter.value, kind.value, grouping.value];
    if (listed?.every((own, at) => own === now[at])) return;
    if (listed?.[2] !== grouping.value) setColumns(grouping.value);
    const isOpening = listed === null;
    listed = now;
    refresh();
    const isAboutItems = !shown.node && (shown.filter || shown.show || shown.columns);
    if (isOpening && isFromAddress && isAboutItems)
      document.getElementById("items").scrollIntoView();
  });
}
