// The ways to colour the nodes. Each gives every node's key, and each key's name and look.
/* global report, marker, groupLook, groupTitle */
/* exported colourings */
"use strict";

const colourings = (() => {
  const MOST_CATEGORIES = 12;
  // Light to dark along the viridis scale, which also reads in grey.
  const RAMP = ["#d8c41c", "#5ec962", "#21918c", "#3b528b", "#440154"];

  const byLevel = (level) => ({
    keyOf: level.group,
    keys: level.names.map((name) => ({ name: groupTitle(name), look: groupLook(name) })),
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
  const levels = report.levels.map((own, at) => [levelName(at), () => byLevel(own)]);
  const found = new Map(levels);
  for (const own of report.attributes) {
    found.set(found.has(own.name) ? `${own.name} (as given)` : own.name, () => byAttribute(own));
  }
  return found;
})();
