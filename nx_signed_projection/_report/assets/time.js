// Charts of agreement over time: the blocs', and one node's on its card.
/* global report, element, drawn, marker, swatch, namePlacer */
/* exported timeChart */
"use strict";

/** A line has a name, percents at the times, and the number of its look. It breaks at each mark. */
function timeChart(lines, { marks, times = report.changes.times }, width, height) {
  const DAY = 86400000;
  const { areDates, span } = report.changes;
  const [left, right, top, bottom] = [42, width - 10, marks.length ? 26 : 10, height - 24];
  const x = (time) => left + ((right - left) * (time - span[0])) / (span[1] - span[0]);
  const y = (percent) => bottom - ((bottom - top) * percent) / 100;
  const text = (time) => (areDates ? new Date(time * DAY).toISOString().slice(0, 10) : `${time}`);

  /** Round times, with their labels: years, months or numbers, as many as fit. */
  const ticks = () => {
    const most = Math.max(2, Math.floor(width / 75));
    const [from, to] = span.map((time) => {
      const date = new Date(time * DAY);
      return areDates ? 12 * date.getUTCFullYear() + date.getUTCMonth() + 0.5 : time;
    });
    const power = 10 ** Math.floor(Math.log10((to - from) / most));
    const steps = areDates ? [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200] : [1, 2, 5, 10];
    const sizes = steps.map((step) => (areDates ? step : step * power));
    const size = sizes.find((own) => (to - from) / own <= most) ?? sizes.at(-1);
    const found = [];
    for (let tick = Math.ceil(from / size) * size; tick <= to; tick += size) {
      const time = areDates ? Date.UTC(tick / 12, tick % 12) / DAY : +tick.toPrecision(12);
      found.push([time, areDates ? text(time).slice(0, size < 12 ? 7 : 4) : text(time)]);
    }
    return found.length > 1 ? found : span.map((time) => [time, text(time)]);
  };

  const label = (words, place) => drawn("text", { "text-anchor": "end", ...place }, words);
  const rule = (x1, y1, x2, y2, kind) => drawn("line", { x1, y1, x2, y2, class: kind });
  const frame = [
    ...[0, 50, 100].flatMap((percent) => [
      rule(left, y(percent), right, y(percent), "grid"),
      label(`${percent}%`, { x: left - 5, y: y(percent) + 4 }),
    ]),
    ...ticks().flatMap(([time, words]) => [
      rule(x(time), bottom, x(time), bottom + 5, "grid"),
      label(words, { x: Math.min(x(time) + 3.5 * words.length, width), y: height - 4 }),
    ]),
    ...marks.map((time) => rule(x(time), top, x(time), bottom, "change")),
  ];
  // The date of a mark is written where it covers no other.
  const placer = namePlacer(width, height);
  const notes = marks.flatMap((time) => placer.place(text(time), [x(time), 0], { distance: 3 }));
  const drawnLines = lines.flatMap(([name, percents, number]) => {
    const known = [...times.keys()].filter((at) => percents[at] !== null);
    const place = (at) => `${x(times[at])},${y(percents[at])}`;
    const look = marker(number);
    const dots = known.map((at) =>
      drawn(
        "path",
        { ...look, transform: `translate(${place(at)}) scale(3.5)` },
        drawn("title", {}, `${name}: ${percents[at]}% around ${text(times[at])}`),
      ),
    );
    const spellOf = (at) => marks.filter((time) => time <= times[at]).length;
    const spells = [...new Set(known.map(spellOf))].map((own) =>
      known.filter((at) => spellOf(at) === own),
    );
    const line = (spell) =>
      drawn("polyline", { points: spell.map(place).join(" "), stroke: look.fill });
    return [...spells.map(line), ...dots];
  });
  const about = { class: "chart", role: "img", "aria-label": "Agreement over time" };
  const keys = lines.map(([name, , number]) =>
    element("li", {}, swatch(marker(number)), element("bdi", {}, name)),
  );
  return [
    drawn(
      "svg",
      { ...about, viewBox: `0 0 ${width} ${height}` },
      ...frame,
      ...drawnLines,
      ...notes,
    ),
    element("ul", { class: "inline" }, ...keys),
  ];
}

{
  const place = document.getElementById("agreement");
  const draw = () => {
    const { lines, marks } = report.changes;
    const numbered = lines.map((line, at) => [...line, at]);
    place.replaceChildren(...timeChart(numbered, { marks }, place.clientWidth || 800, 300));
  };
  if (place) {
    addEventListener("resize", draw);
    draw();
  }
}
