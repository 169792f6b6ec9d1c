// What is drawn over the sheet: the ruler lines, and a handle on each input scale.

const overlay = document.getElementById("overlay");

function drawn(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(overlay.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

const segment = (parent, kind, [x1, y1], [x2, y2]) => drawn(parent, "line", { class: kind, x1, y1, x2, y2 });
const mmPerPixel = () => overlay.viewBox.baseVal.width / overlay.getBoundingClientRect().width;

function pointerAt(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(overlay.getScreenCTM().inverse());
  return [point.x, point.y];
}

const rulerLayer = drawn(overlay, "g", { id: "lines", "aria-hidden": true });
const railLayer = drawn(overlay, "g", { "aria-hidden": true });

const handles = sheet.inputs.flatMap((input) =>
  Object.keys(sheet.scales)
    .filter((id) => sheet.scales[id].isInput && sheet.scales[id].variable === input.key)
    .map((id) => {
      const { track } = sheet.scales[id];
      const { number } = sheet.steps.find((step) => step.from.includes(id));
      const element = drawn(overlay, "g", {
        class: "handle", tabindex: 0, role: "slider", "data-scale": id,
        "aria-label": `${input.name}, step ${number}`, "aria-valuemin": input.low, "aria-valuemax": input.high,
      });
      const [reach, knob] = ["reach", "knob"].map((kind) => drawn(element, "circle", { class: kind }));
      const rail = segment(railLayer, "rail", pointAt(track, 0), pointAt(track, track.length));
      return { id, input, element, reach, knob, rail, point: null };
    }),
);

function placeHandles(values, kind) {
  const pixel = mmPerPixel();
  for (const handle of handles) {
    const { input, element } = handle;
    const typed = values[input.key];
    const value = clamp(Number.isNaN(typed) ? input.low : typed, input.low, input.high);
    const track = trackOf(handle.id, kind);
    handle.point = pointAt(track, placeOf(track, value));
    element.setAttribute("transform", `translate(${handle.point})`);
    element.setAttribute("aria-valuenow", value);
    element.setAttribute("aria-valuetext", `${value} ${input.unit}`.trim());
    handle.reach.setAttribute("r", 18 * pixel);
    handle.knob.setAttribute("r", Math.min(7 * pixel, 3));
  }
}

// Draw the steps up to the one numbered `current`, or all of them. Return the last one's element.
function drawRuler(way, current) {
  rulerLayer.replaceChildren();
  const pixel = Math.min(mmPerPixel(), 0.35);
  let latest = null;
  for (const step of way ? way.steps : []) {
    const active = step.number === current;
    if ((current && step.number > current) || (step.kind === "carry" && !active)) continue;
    const points = [...step.from, step.to].map((id) => way.places[id].point);
    const [cx, cy] = points.at(-1);
    const run = minus(points[1], points[0]);
    points.sort((a, b) => dot(minus(a, b), run));
    const group = drawn(rulerLayer, "g", { class: current && !active ? "earlier" : "", "data-step": step.number });
    if (active && step.kind !== "carry") segment(group, "edge", points[0], points.at(-1));
    segment(group, `line ${step.kind}`, points[0], points.at(-1));
    drawn(group, "circle", { class: step === way.steps.at(-1) ? "found last" : "found", cx, cy, r: 4.5 * pixel });
    if (step.kind === "carry") continue;
    const middle = points[0].map((it, axis) => 0.72 * it + 0.28 * points.at(-1)[axis]);
    const badge = drawn(group, "g", { class: "number", transform: `translate(${middle})` });
    drawn(badge, "circle", { r: 8 * pixel });
    drawn(badge, "text", { "font-size": 11 * pixel }).textContent = step.number;
    latest = group;
  }
  return latest;
}
