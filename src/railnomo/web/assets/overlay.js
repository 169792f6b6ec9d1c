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
const flagLayer = drawn(overlay, "g", { id: "flags", "aria-hidden": true });

// A value in words beside its point: across the scale from the numerals in use, and off the ruler
// line, which runs along `run`.
function drawFlag(flag, id, { track, point }, words, run = [0, 0]) {
  const pixel = mmPerPixel();
  const side = sheet.scales[id].side * (track === sheet.scales[id].fine ? -1 : 1);
  flag.replaceChildren();
  const plate = drawn(flag, "rect", { height: 21, rx: 4 });
  const text = Object.assign(drawn(flag, "text", { x: 6, y: 15 }), { textContent: words });
  const width = text.getComputedTextLength() + 12;
  plate.setAttribute("width", width);
  const fits = (room) => room > (width + 8) * pixel;
  const right = !fits(point[0]) || (fits(overlay.viewBox.baseVal.width - point[0]) && side * track.direction[1] > 0);
  const below = run[0] * run[1] * (right ? 1 : -1) < 0;
  flag.setAttribute("transform", `scale(${pixel}) translate(${right ? 8 : -8 - width} ${below ? 9 : -30})`);
}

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
      const flag = drawn(element, "g", { class: "flag", "aria-hidden": true });
      const rail = segment(railLayer, "rail", pointAt(track, 0), pointAt(track, track.length));
      return { id, input, element, reach, knob, flag, rail, point: null };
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
    element.setAttribute("aria-valuetext", withUnit(value, input.unit));
    element.classList.toggle("astray", value !== typed);
    drawFlag(handle.flag, handle.id, { track, point: handle.point }, withUnit(value, input.unit));
    handle.reach.setAttribute("r", 18 * pixel);
    handle.knob.setAttribute("r", Math.min(8 * pixel, 3.6));
  }
}

// Shade the stretch of a banded scale that shares the case's band.
function drawBand(way) {
  const band = bandOf(way);
  if (!band) return;
  const { track } = way.places[band.id];
  const ends = [band.from, band.to].map((it) => pointAt(track, placeOf(track, clamp(it, track.values[0], track.values.at(-1)))));
  segment(rulerLayer, "band", ...ends);
}

// The ruler itself: a clear strip that overhangs the points, with the line down its middle.
function drawStrip(group, start, end, pixel) {
  const run = minus(end, start);
  const [length, overhang] = [Math.hypot(...run), 22 * pixel];
  const turn = (Math.atan2(run[1], run[0]) * 180) / Math.PI;
  drawn(group, "rect", {
    class: "strip", transform: `translate(${start}) rotate(${turn})`, rx: 3 * pixel,
    x: -overhang, y: -11 * pixel, width: length + 2 * overhang, height: 22 * pixel,
  });
}

// A step's number goes in the wider gap between its points, short of the sheet's own number.
function drawNumber(group, number, points, pixel) {
  const gaps = points.slice(1).map((it, index) => [points[index], minus(it, points[index])]);
  const [start, run] = gaps.reduce((a, b) => (Math.hypot(...b[1]) > Math.hypot(...a[1]) ? b : a));
  const share = Math.hypot(...run) > 90 * pixel ? 0.28 : 0.5;
  const badge = drawn(group, "g", { class: "number", transform: `translate(${start.map((it, axis) => it + share * run[axis])})` });
  drawn(badge, "circle", { r: 8 * pixel });
  drawn(badge, "text", { "font-size": 12 * pixel, y: 4 * pixel }).textContent = number;
}

// Draw the steps up to the one numbered `current`, or all of them. Return the last one's element.
function drawRuler(way, current) {
  rulerLayer.replaceChildren();
  flagLayer.replaceChildren();
  if (!way) return null;
  drawBand(way);
  const pixel = Math.min(mmPerPixel(), 0.4);
  const laid = way.steps.filter((it) => it.number === current);
  let latest = null;
  for (const step of way.steps.filter((it) => !current || it.number <= current)) {
    const [active, last, { point, value }] = [laid.includes(step), step === way.steps.at(-1), way.places[step.to]];
    const points = [...step.from, step.to].map((id) => way.places[id].point);
    const run = minus(points[1], points[0]);
    points.sort((a, b) => dot(minus(a, b), run));
    const group = drawn(rulerLayer, "g", { class: current && !active ? "earlier" : "", "data-step": step.number });
    if (active && step.kind === "ruler") drawStrip(group, points[0], points.at(-1), pixel);
    if (active || step.kind !== "carry") segment(group, `line ${step.kind}`, points[0], points.at(-1));
    drawn(group, "circle", { class: last ? "found last" : "found", cx: point[0], cy: point[1], r: (last ? 4.5 : 3.5) * pixel });
    if (last || (active && value !== null)) {
      const flag = drawn(drawn(flagLayer, "g", { transform: `translate(${point})` }), "g", { class: last ? "flag last" : "flag" });
      drawFlag(flag, step.to, way.places[step.to], last ? readingOf(way) : valueOn(step.to, value), run);
    }
    if (step.kind === "carry") continue;
    drawNumber(group, step.number, points, pixel);
    latest = group;
  }
  return latest;
}
