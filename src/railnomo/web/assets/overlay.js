// What is drawn over the sheet: the ruler lines, their numbers, and the figures in the boxes.

const overlay = document.getElementById("overlay");

function drawn(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(overlay.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

const written = (parent, textContent, attributes) => Object.assign(drawn(parent, "text", attributes), { textContent });
const segment = (parent, kind, [x1, y1], [x2, y2]) => drawn(parent, "line", { class: kind, x1, y1, x2, y2 });
const mmPerPixel = () => overlay.viewBox.baseVal.width / overlay.getBoundingClientRect().width;
// Text is measured off the page, which spares the browser a layout for each flag.
const measurer = document.createElement("canvas").getContext("2d");

const [rulerLayer, figureLayer, railLayer, flagLayer] = ["lines", "figures", "rails", "flags"]
  .map((id) => drawn(overlay, "g", { id, "aria-hidden": true }));

const boxAround = ([x, y], across, down = across) => [x - across, y - down, x + across, y + down];
const shared = (a, b) =>
  Math.max(Math.min(a[2], b[2]) - Math.max(a[0], b[0]), 0) * Math.max(Math.min(a[3], b[3]) - Math.max(a[1], b[1]), 0);
// The area of a box that hides the sheet's lettering, or something in `taken`.
const hidden = (box, taken) => sum([sheet.lettering, taken].map((boxes) => boxes.reduce((area, other) => area + shared(box, other), 0)));

// Boxes that cover a line, so that a flag keeps off it.
const boxesAlong = (line, half) => line.slice(1).flatMap((end, at) =>
  spaced(0, 1, Math.ceil(apart(line[at], end) / (2 * half)) || 1).map((share) => boxAround(moved(line[at], minus(end, line[at]), share), half)));

// A value in words near its point, where it hides the least. Return the box that it takes.
function drawFlag(parent, kind, point, words, taken, pixel) {
  const flag = drawn(parent, "g", { class: `flag ${kind}` });
  const plate = drawn(flag, "rect", { y: -10, height: 20, rx: 4 });
  written(flag, words, { y: 4.5 });
  measurer.font = "700 13px Sarabun, system-ui, sans-serif";
  const half = measurer.measureText(words).width / 2 + 6;
  const { width, height } = overlay.viewBox.baseVal;
  const boxAt = (centre) => boxAround(centre, half * pixel, 10 * pixel);
  const centres = [16, 22].flatMap((gap) => [-1, 1, -0.5, 0.5, 0, -1.4, 1.4].flatMap((down) => [1, -1].map((across) =>
    moved(point, [across * (half + gap - 6), down * gap * 1.2], pixel))));
  // To leave the sheet is worse than to hide any part of it.
  const centre = least(centres, (spot) => hidden(boxAt(spot), taken) - 9 * Math.round(shared(boxAt(spot), [0, 0, width, height])));
  plate.setAttribute("x", -half);
  plate.setAttribute("width", 2 * half);
  flag.setAttribute("transform", `translate(${centre}) scale(${pixel})`);
  return boxAt(centre);
}

// Shade the stretch of a banded scale that shares the case's band.
function drawBand({ id, edges }) {
  const track = locusOf[id];
  segment(rulerLayer, "band", ...edges.map((edge) => track.locate([clamp(edge, track.values[0], track.values.at(-1))])));
}

// The ruler itself: a clear strip that overhangs the points, with the line down its middle.
function drawStrip(group, start, end, pixel) {
  const [run, overhang] = [minus(end, start), 22 * pixel];
  drawn(group, "rect", {
    class: "strip", transform: `translate(${start}) rotate(${(Math.atan2(run[1], run[0]) * 180) / Math.PI})`,
    rx: 3 * pixel, x: -overhang, y: -11 * pixel, width: apart(start, end) + 2 * overhang, height: 22 * pixel,
  });
}

// A step's number goes on its line, or failing that beside it, where it hides nothing.
function drawNumber(group, number, line, taken, pixel) {
  const [start, run] = [line[0], minus(line.at(-1), line[0])];
  const [radius, across] = [clamp(8 * pixel, 1.85, 2.6), unitVector([-run[1], run[0]])];
  const shares = spaced(0.05, 0.95, 36).sort((a, b) => Math.abs(a - 0.4) - Math.abs(b - 0.4));
  const centre = [0, 1.3, -1.3].flatMap((aside) => shares.map((share) => moved(moved(start, run, share), across, aside * radius)))
    .find((spot) => !hidden(boxAround(spot, radius + 0.3), taken));
  if (!centre) return;
  taken.push(boxAround(centre, radius));
  const badge = drawn(group, "g", { class: "number", transform: `translate(${centre}) scale(${radius / 8})` });
  drawn(badge, "circle", { r: 8 });
  written(badge, number, { y: 4 });
}

// The points of a step's line, from one end to the other.
function lineOf(way, { kind, from, to }) {
  const points = [...from, to].map((id) => way.places[id]?.point).filter(Boolean);
  if (kind === "contour") return [points[0], points[2], points[1]];
  if (kind === "ladder") { // from past the end of its rail, the way is the last rung
    const [rail, other] = [locusOf[from[0]], locusOf[to]];
    points[0] = rail.pointAt(Math.min(way.places[from[0]].along, rail.placeOf(other.valueAt(way.places[to].along))));
  }
  if (kind === "ruler" && points[2][1] > sheet.footMm) { // far past the end of its scale
    const onward = minus(points[2], points[1]);
    points[2] = moved(points[1], onward, (sheet.footMm - points[1][1]) / onward[1]);
  }
  const run = minus(points.at(-1), points[0]);
  return points.sort((a, b) => dot(minus(a, b), run));
}

// What the reader writes down at a step. A turning line gives nothing, nor does a line that is spared.
function figureOf(way, step) {
  if (step === way.steps.at(-1)) return rounded(way.reading, sheet.rounding);
  if (step.kind === "ladder") return way.band?.name.split(":")[0] ?? null;
  const found = step.kind === "sum" || way.laid.includes(step) || way.skipped.has(step.to);
  return found && step.to in way.values ? boxFigure(way.values[step.to]) : null;
}

function writeInBox(key, figure, kind) {
  if (!sheet.boxes[key] || figure === null) return null;
  const [left, top, right, bottom] = sheet.boxes[key];
  const group = drawn(figureLayer, "g", { class: kind, "data-box": key });
  drawn(group, "rect", { x: left, y: top, width: right - left - 0.4, height: bottom - top });
  written(group, String(figure).replace("-", "−"), { x: right - 1.2, y: (top + bottom) / 2 + 1.1 });
  return group;
}

// Draw the steps up to the one numbered `current`, or all of them. Return the last one's element.
function drawWay(way, current, truePixel) {
  for (const layer of [rulerLayer, figureLayer, flagLayer]) layer.replaceChildren();
  if (!way) return null;
  if (way.band?.edges) drawBand(way.band);
  const pixel = Math.min(truePixel, 0.4); // on a small screen, marks shrink with the sheet
  const steps = current ? way.steps.slice(0, way.steps.findLastIndex((step) => step.number === current) + 1) : way.steps;
  const taken = Object.values(way.places).map(({ point }) => boxAround(point, 8 * pixel));
  const lines = [];
  let latest = null;
  for (const step of steps) {
    const [active, last] = [step.number === current, step === way.steps.at(-1)];
    const [figure, kind] = [figureOf(way, step), active ? "active" : current ? "earlier" : ""];
    latest = writeInBox(last ? sheet.result : step.to, figure, kind) ?? latest; // a shortcut may end early
    if (!way.laid.includes(step) || !way.places[step.to]) continue;
    const line = lineOf(way, step);
    const group = drawn(rulerLayer, "g", { class: kind, "data-step": step.number });
    if (active && step.kind === "ruler") drawStrip(group, line[0], line.at(-1), pixel);
    if (active || step.kind !== "carry") drawn(group, "polyline", { class: `line ${step.kind}`, points: line.join(" ") });
    for (const id of [...step.from, step.to]) {
      const [cx, cy] = way.places[id].point;
      if (cy <= sheet.footMm) drawn(group, "circle", { class: "found", cx, cy, r: 3.5 * pixel });
    }
    if (figure !== null && (last || active)) {
      const [[x, y], words] = [way.places[step.to].point, withUnit(figure, sheet.units[step.to])];
      const covered = [...taken, ...boxesAlong(line, 3 * truePixel)];
      if (y <= sheet.footMm) taken.push(drawFlag(flagLayer, last ? "last" : "", [x, y], words, covered, truePixel));
    }
    if (step.kind === "carry") continue;
    lines.push([group, step.number, step.kind === "contour" ? least([line.slice(1), line.slice(0, 2)], (leg) => -apart(...leg)) : line]);
    latest = group;
  }
  for (const line of lines) drawNumber(...line, taken, pixel);
  if (steps.at(-1) === way.steps.at(-1)) {
    const safe = safeFigure(way);
    writeInBox(sheet.safety.box, safe, "");
    writeInBox(sheet.secondUnit?.box, inSecondUnit(safe ?? way.reading), "");
  }
  return latest;
}
