// Zooming and panning the map, by mouse, touch and keyboard.
/* exported zoomer */
"use strict";

/** `redraw` follows each move, and `pick` each click that was no drag. */
function zoomer(plot, redraw, pick) {
  const [STEP, MOST] = [1.6, 40];
  // The visible square, in shares of the whole map.
  const view = { scale: 1, left: 0, top: 0 };
  let isWaiting = false;

  const move = (left, top, scale = view.scale) => {
    const inside = (share) => Math.min(Math.max(share, 0), 1 - 1 / scale);
    Object.assign(view, { scale, left: inside(left), top: inside(top) });
    plot.classList.toggle("zoomed", scale > 1);
    if (isWaiting) return;
    isWaiting = true;
    requestAnimationFrame(() => {
      isWaiting = false;
      redraw();
    });
  };
  const zoom = (factor, [x, y] = [0.5, 0.5]) => {
    const scale = Math.min(Math.max(view.scale * factor, 1), MOST);
    const change = 1 / view.scale - 1 / scale;
    move(view.left + x * change, view.top + y * change, scale);
  };
  const pan = (x, y) => move(view.left + x / view.scale, view.top + y / view.scale);
  const shareOf = ({ clientX, clientY }) => {
    const box = plot.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
  };

  const actions = new Map([
    ["+", () => zoom(STEP)],
    ["=", () => zoom(STEP)],
    ["-", () => zoom(1 / STEP)],
    ["0", () => zoom(0)],
    ["ArrowLeft", () => pan(-0.15, 0)],
    ["ArrowRight", () => pan(0.15, 0)],
    ["ArrowUp", () => pan(0, -0.15)],
    ["ArrowDown", () => pan(0, 0.15)],
  ]);
  for (const button of document.querySelectorAll("[data-key]")) {
    button.addEventListener("click", actions.get(button.dataset.key));
  }
  plot.addEventListener("keydown", (event) => {
    const isScrolling = event.key.startsWith("Arrow") && view.scale === 1;
    if (!actions.has(event.key) || event.ctrlKey || event.metaKey || isScrolling) return;
    event.preventDefault();
    actions.get(event.key)();
  });
  // A plain wheel scrolls the page. A pinch on a trackpad comes with Ctrl.
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(STEP ** Math.min(Math.max(-event.deltaY / 50, -1), 1), shareOf(event));
  };
  plot.addEventListener("wheel", onWheel, { passive: false });

  let held = null;
  let distance = 0;
  plot.addEventListener("pointerdown", (event) => {
    [held, distance] = [event.button ? null : shareOf(event), 0];
    plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", (event) => {
    if (!held) return;
    const now = shareOf(event);
    distance += Math.hypot(held[0] - now[0], held[1] - now[1]);
    if (view.scale > 1) pan(held[0] - now[0], held[1] - now[1]);
    held = now;
  });
  plot.addEventListener("pointerup", (event) => {
    if (held && distance < 0.015) pick(shareOf(event));
    held = null;
  });
  plot.addEventListener("pointercancel", () => (held = null));

  return {
    view,
    /** From shares of the whole map to shares of the picture. */
    project: (x, y) => [(x - view.left) * view.scale, (y - view.top) * view.scale],
    centreOn: (x, y) => move(x - 0.5 / view.scale, y - 0.5 / view.scale),
  };
}
