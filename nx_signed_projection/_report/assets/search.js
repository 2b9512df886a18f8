// The search for a name.
/* global report, element, count, matcher, go, whenShown, nodeKeys, personOf, nodeButton */
"use strict";

{
  const MOST_MATCHES = 20;

  const box = document.getElementById("search");
  const card = document.getElementById("card");
  const search = matcher(report.names.map((name, node) => `${name} ${report.ids[node]}`));
  // The letters of one name make one step of the history, and so does rubbing them out.
  let typed = { query: "", isShrinking: false, hasStep: false };

  const list = (status, nodes) => {
    document.getElementById("search-status").textContent = status;
    const entries = nodes.map((node) => element("li", {}, ...nodeButton(node)));
    document.getElementById("matches").replaceChildren(...entries);
  };

  box.addEventListener("input", () => {
    const query = box.value.trim().toLowerCase();
    // A whole name comes first, then one that starts so, then one with the words in this order.
    const rank = (node) => {
      const name = report.names[node].toLowerCase();
      return [name === query, name.startsWith(query), name.includes(query), true].indexOf(true);
    };
    const nodes = query ? search(query).sort((a, b) => rank(a) - rank(b)) : [];
    const found = [...new Set(nodes.map((node) => personOf(node).at(-1)))];
    const cut = found.length > MOST_MATCHES ? `; here are the first ${MOST_MATCHES}` : "";
    const status =
      ["No name matches.", "One name matches."][found.length] ??
      `${count(found.length)} names match${cut}.`;

    const isLonger = query.startsWith(typed.query);
    const replaces = typed.hasStep && (isLonger || typed.isShrinking);
    const isShrinking = !isLonger && typed.query.startsWith(query);
    const hasMoved = go({ node: nodeKeys[found[0]], with: "" }, { replaces });
    typed = { query, isShrinking, hasStep: hasMoved || replaces };
    list(query ? status : "", found.length > 1 ? found.slice(0, MOST_MATCHES) : []);
  });
  box.addEventListener("keydown", ({ key }) => key === "Enter" && !card.hidden && card.focus());
  whenShown((isFromAddress) => {
    typed.hasStep = false;
    if (!isFromAddress) return;
    [box.value, typed.query] = ["", ""];
    list("", []);
  });
}
