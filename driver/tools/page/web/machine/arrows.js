// The arrows of links and references, drawn over the picture once that has its layout.

import { svg } from "../dom.js";

/** @typedef {{kind: string, from: Element, to: Element}} Arrow */

/** How far each kind swings out at least, as a part of the room that there is.
 * @type {Record<string, number>} */
const SWING = { "dynamic-link": 0.3, reference: 0.45, "static-link": 0.62 };

/** The two links of a frame often have one goal, so they end a little apart.
 * @type {Record<string, number>} */
const SHIFT = { "dynamic-link": 4, reference: 0, "static-link": -4 };

/** @param {Arrow[]} arrows @param {Element} picture */
export function drawArrows(arrows, picture) {
  const origin = picture.getBoundingClientRect();
  const room = parseFloat(getComputedStyle(picture).getPropertyValue("--swing"));
  const boxOf = (/** @type {Element} */ element) => {
    const { top, height } = element.getBoundingClientRect();
    const { left, right } = (element.closest(".frame, .block") ?? element).getBoundingClientRect();
    return {
      left: left - origin.left,
      right: right - origin.left,
      y: top + height / 2 - origin.top,
    };
  };
  const sheet = svg("svg", { class: "arrows", "aria-hidden": "true" });
  for (const { kind, from, to } of arrows) {
    const [start, goal] = [boxOf(from), boxOf(to)];
    const [x, y] = [start.right, start.y];
    let [tip, back, end] = [goal.right, 7, goal.y + SHIFT[kind]];
    let curve;
    if (goal.left > x) {
      [tip, back, end] = [goal.left, -7, goal.y];
      curve = `C${x + room} ${y} ${tip - room} ${end} ${tip + back} ${end}`;
    } else {
      const reach = SWING[kind] + (1.25 - SWING[kind]) * Math.tanh(Math.abs(y - end) / 700);
      const far = Math.max(x, tip) + room * reach;
      curve = `C${far} ${y} ${far + 5} ${end} ${tip + back} ${end}`;
    }
    const dot = svg("circle", { cx: x, cy: y, r: 2.5 });
    const shaft = svg("path", { class: "shaft", d: `M${x} ${y} ${curve}` });
    const head = svg("path", { class: "head", d: `M${tip} ${end} l${back * 1.15} -3.5 v7 z` });
    sheet.append(svg("g", { class: kind }, dot, shaft, head));
  }
  return sheet;
}
