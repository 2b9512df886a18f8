// Writes as many names on the map as fit.
/* global drawn */
/* exported namePlacer */
"use strict";

/** Keeps track of which squares of a picture are taken. */
function namePlacer(width, height) {
  const CELL = 4;
  const columns = Math.ceil(width / CELL) + 1;
  const [FREE, DOT, TEXT] = [0, 1, 2];
  const taken = new Uint8Array(columns * (Math.ceil(height / CELL) + 1));
  const ruler = document.createElement("canvas").getContext("2d");
  const family = getComputedStyle(document.body).fontFamily;

  const everyCell = ([left, top, right, bottom], test) => {
    if (left < 0 || top < 0 || right > width || bottom > height) return false;
    for (let row = Math.floor(top / CELL); row <= bottom / CELL; row++) {
      for (let column = Math.floor(left / CELL); column <= right / CELL; column++) {
        if (!test(row * columns + column)) return false;
      }
    }
    return true;
  };
  const take = (box, kind) => everyCell(box, (cell) => (taken[cell] = kind));

  return {
    keepClear: ([x, y], radius) => take([x - radius, y - radius, x + radius, y + radius], DOT),

    /** Returns the text beside a point, or nothing. One that `insists` may cover dots. */
    place(text, [x, y], { distance, isBold = false, insists = false, ...attributes }) {
      ruler.font = `${isBold ? "600 14px" : "12px"} ${family}`;
      const [w, h] = [ruler.measureText(text).width, isBold ? 15 : 11];
      const centred = Math.min(Math.max(x - w / 2, 2), width - w - 2);
      const corners = [
        [x + distance, y - h / 2],
        [x - distance - w, y - h / 2],
        [centred, y - distance - h],
        [centred, y + distance],
      ];
      if (isBold) corners.unshift(...corners.splice(2));
      const boxes = corners.map(([left, top]) => [left, top, left + w, top + h]);
      const fits = (worst) => boxes.find((box) => everyCell(box, (cell) => taken[cell] <= worst));
      const box = fits(FREE) ?? (insists && fits(DOT));
      if (!box) return [];
      take(box, TEXT);
      return [drawn("text", { x: box[0], y: box[3] - 1.5, ...attributes }, text)];
    },
  };
}
