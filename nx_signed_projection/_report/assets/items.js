// The table of all items, to sort and filter.
/* global report, element, marker, swatch, count, capital, groupTitle, itemTitle, matcher */
"use strict";

{
  const ROWS_AT_ONCE = 400;

  const { items } = report;
  const table = document.getElementById("item-table");
  const filter = document.getElementById("item-filter");
  const kind = document.getElementById("item-kind");
  const more = document.getElementById("more-items");
  const search = matcher(items.labels.map((_, item) => `${itemTitle(item)} ${items.ids[item]}`));
  const collator = new Intl.Collator("en", { numeric: true });

  const number = (heading, text) =>
    element("td", { class: "number", "data-heading": heading }, text);

  // A column has a heading, a key to sort by (null goes last), and a cell for each item.
  const titleColumn = {
    heading: [capital(report.nouns.item)],
    key: itemTitle,
    cell: (item) => {
      const cell = element("th", { scope: "row" }, element("bdi", {}, itemTitle(item)));
      if (items.kinds[item] === items.mostlyPassed)
        cell.append(" ", element("span", { class: "tag" }, items.mostlyPassed));
      return cell;
    },
  };

  const divisionColumn = {
    heading: ["Division"],
    // However united its few votes, an item that most passed on does not sink to the common ground.
    key: (item) =>
      Math.max(items.division[item], items.kinds[item] === items.mostlyPassed ? 0 : -1),
    cell: (item) => number("Division", items.division[item].toFixed(2).replace("-0.00", "0.00")),
  };

  const campColumn = (name, at) => {
    const [yes, no] = [items.positive[at], items.negative[at]];
    const isRest = name === "rest";
    const ownTitle = isRest ? "The rest" : groupTitle(name);
    const title = items.camps.length > 1 ? ownTitle : "Everyone";
    const support = (item) => (yes[item] + no[item] ? yes[item] / (yes[item] + no[item]) : null);
    const cell = (item) => {
      const made = element("td", { "data-heading": title });
      let tally = "no votes";
      if (support(item) !== null) {
        const share = element("span", { style: `width: ${100 * support(item)}%` });
        made.append(element("span", { class: "bar", "aria-hidden": "true" }, share));
        tally = `${count(yes[item])} for, ${count(no[item])} against`;
      }
      made.classList.toggle("empty", support(item) === null);
      made.append(element("span", { class: "tally" }, tally));
      return made;
    };
    return { heading: [swatch(marker(isRest ? -1 : Number(name))), title], key: support, cell };
  };

  const columns = [titleColumn, divisionColumn, ...items.camps.map(campColumn)];
  if (items.passes?.some((n) => n > 0)) {
    const key = (item) => items.passes[item];
    const title = capital(report.nouns.passes);
    columns.push({ heading: [title], key, cell: (item) => number(title, count(key(item))) });
  }

  let sortedBy = divisionColumn;
  let direction = -1;
  let matches = [];

  const compare = (first, second) => {
    const [a, b] = [sortedBy.key(first), sortedBy.key(second)];
    if (a === null || b === null) return (a === null) - (b === null);
    return direction * (sortedBy === titleColumn ? collator.compare(a, b) : a - b);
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
    const isOfKind = (item) => !kind.value || items.kinds[item] === kind.value;
    matches = search(filter.value).filter(isOfKind).sort(compare);
    for (const column of columns) {
      const order = direction > 0 ? "ascending" : "descending";
      column.header.setAttribute("aria-sort", column === sortedBy ? order : "none");
    }
    table.tBodies[0].replaceChildren();
    table.parentElement.scrollTop = 0;
    addRows();
  };

  for (const column of columns) {
    column.header = element(
      "th",
      { scope: "col" },
      element("button", { type: "button" }, ...column.heading),
    );
    column.header.addEventListener("click", () => {
      const usual = column === titleColumn ? 1 : -1;
      direction = column === sortedBy ? -direction : usual;
      sortedBy = column;
      refresh();
    });
  }
  table.tHead.append(element("tr", {}, ...columns.map(({ header }) => header)));
  const kinds = ["dividing", "common ground", items.mostlyPassed].filter((own) =>
    items.kinds.includes(own),
  );
  kind.append(...kinds.map((own) => element("option", {}, own)));
  filter.addEventListener("input", refresh);
  kind.addEventListener("change", refresh);
  more.addEventListener("click", addRows);
  refresh();
}
