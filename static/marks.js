// Drawing arrows and circles on a photo. The form holds the marks, and saving.js sends it like any answer.
"use strict";

(() => {
  const WHOLE = 1000;
  const SHORTEST = 30; // anything less is a stray touch
  const byId = (id) => document.getElementById(id);
  const held = () => byId("marks").value.split(" ").filter(Boolean);
  let stroke = null; // {pointer, points}

  // The same shapes as webapp/records/marks.py.
  function outline(mark) {
    const { width, height } = byId("picture").viewBox.baseVal;
    const [kind, ...at] = mark.split(",");
    const [x1, y1, x2, y2] = at.map((each, n) => (each * (n % 2 ? height : width)) / WHOLE);
    if (kind === "circle") {
      const [arc, middle] = [`A${Math.abs(x2 - x1) / 2} ${Math.abs(y2 - y1) / 2} 0 0 0 `, (y1 + y2) / 2];
      return `M${x1} ${middle}${arc}${x2} ${middle}${arc}${x1} ${middle}`;
    }
    const [angle, head] = [Math.atan2(y1 - y2, x1 - x2), (6 * Math.max(width, height)) / 110];
    const [left, right] = [-0.5, 0.5].map((turn) => `${x2 + head * Math.cos(angle + turn)} ${y2 + head * Math.sin(angle + turn)}`);
    return `M${x1} ${y1}L${x2} ${y2}M${left}L${x2} ${y2}L${right}`;
  }

  function draw(id, marks) {
    for (const path of byId(id).children) path.setAttribute("d", marks.map(outline).join(""));
  }

  function show() {
    draw("drawn", held());
    byId("undo").disabled = !held().length;
  }

  function save(marks) {
    byId("marks").value = marks.join(" ");
    show();
    byId("marking").querySelectorAll(".mistake").forEach((line) => line.remove());
    byId("marking").requestSubmit();
  }

  function point({ clientX, clientY }) {
    const { width, height } = byId("picture").viewBox.baseVal;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(byId("picture").getScreenCTM().inverse());
    return [x / width, y / height].map((share) => Math.round(WHOLE * Math.min(Math.max(share, 0), 1)));
  }

  // A circle fills the box round the whole stroke, so both a loop and a drag from corner to corner make one.
  function marksOf({ points }) {
    const kind = document.querySelector("[name=tool]:checked").value;
    const [xs, ys] = [0, 1].map((axis) => points.map((each) => each[axis]));
    const at = kind === "arrow" ? [...points[0], ...points.at(-1)] : [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    if (Math.hypot(at[2] - at[0], at[3] - at[1]) < SHORTEST) return [];
    // A level or upright drag would make a circle as flat as a line.
    for (const axis of kind === "circle" ? [0, 1] : []) {
      if (at[axis + 2] - at[axis] < SHORTEST) [at[axis], at[axis + 2]] = [Math.max(at[axis] - SHORTEST, 0), Math.min(at[axis + 2] + SHORTEST, WHOLE)];
    }
    return [[kind, ...at].join(",")];
  }

  function follow(event) {
    if (event.pointerId !== stroke?.pointer) return;
    stroke.points.push(point(event));
    const made = marksOf(stroke);
    draw("drawing", event.type === "pointermove" ? made : []);
    if (event.type !== "pointermove") stroke = null;
    if (event.type === "pointerup" && made.length) save([...held(), ...made]);
  }

  document.addEventListener("pointerdown", (event) => {
    if (!event.target.closest("#picture") || !event.isPrimary || event.button) return;
    event.preventDefault();
    stroke = { pointer: event.pointerId, points: [point(event)] };
    byId("picture").setPointerCapture(event.pointerId);
  });
  for (const type of ["pointermove", "pointerup", "pointercancel"]) document.addEventListener(type, follow);
  document.addEventListener("click", ({ target }) => target.id === "undo" && save(held().slice(0, -1)));
  show(); // saving.js may have put back marks that were not sent
})();
