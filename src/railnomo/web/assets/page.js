// The page's behaviour. The text boxes hold the case; everything else is drawn from them.

const part = (id) => document.getElementById(id);
const box = (input) => part(`in-${input.key}`);
const withUnit = (number, unit) => `${number} ${unit}`.trim();
const figures = (value, digits) => Number(value.toPrecision(digits));
const state = { step: 0, way: null, drag: null };

// Round to four figures or more. A twentieth of the last one is the ink's own noise.
function rounded(value, direction, leastDecimals = 2) {
  const decimals = clamp(3 - Math.floor(Math.log10(Math.abs(value) || 1)), leastDecimals, 9);
  const scaled = value * 10 ** decimals;
  const whole = { up: Math.ceil(scaled - 0.05), down: Math.floor(scaled + 0.05), nearest: Math.round(scaled) };
  return (whole[direction] / 10 ** decimals + 0).toFixed(decimals);
}

function asides(way) {
  const sentences = [];
  const last = way.steps.at(-1).to;
  const { second } = sheet.scales[last];
  const along = second && alongTo(second, way.places[last].point);
  if (second && holds(second, along)) {
    const opposed = dot(second.direction, way.places[last].track.direction) < 0;
    const direction = (opposed && { up: "down", down: "up" }[sheet.rounding]) || sheet.rounding;
    sentences.push(`That is ${rounded(valueAt(second, along), direction, 0)} ${sheet.secondUnit}.`);
  }
  const banded = Object.keys(way.places).find((id) => sheet.scales[id].bands);
  if (banded) {
    const { bands } = sheet.scales[banded];
    const band = bands.findLast(([from]) => from <= way.places[banded].value) ?? bands[0];
    sentences.push(`${sheet.bandName} ${band[1]}.`);
  }
  if (way.kind === "fine") sentences.push("Read on the shaded sides.");
  if (way.kind === "shortcut") sentences.push(`${sheet.shortcut.text}, some steps are skipped.`);
  return sentences.join(" ");
}

function instruction(way) {
  if (!way) return "";
  if (!state.step) return "The solid lines are your case; the dashed ones are the sheet’s example.";
  const named = (id) => {
    const { name, unit, isInput } = sheet.scales[id];
    const { value } = way.places[id];
    return value === null ? name : `${name} ${withUnit(isInput ? value : figures(value, 4), unit)}`;
  };
  const sentences = way.steps.filter((it) => it.number === state.step).map((step) => {
    if (step.kind === "carry") return "Carry that number to the next panel.";
    if (step.kind === "ladder") return `Follow the rungs from ${named(step.from[0])} to the other side.`;
    const verb = way.places[step.to].value === null ? "Mark" : "Read";
    return `Lay the ruler through ${step.from.map(named).join(" and ")}. ${verb} ${named(step.to)}.`;
  });
  const end = state.step === way.steps.at(-1).number ? " That is the answer." : "";
  return `Step ${state.step}. ${sentences.join(" ")}${end}`;
}

function show() {
  const values = Object.fromEntries(sheet.inputs.map((it) => [it.key, typedNumber(box(it).value)]));
  let problems = sheet.inputs.map((it) => inputProblem(it, values[it.key]));
  sheet.inputs.forEach((it, index) => box(it).setAttribute("aria-invalid", Boolean(problems[index])));
  problems = problems.filter(Boolean);
  if (!problems.length) {
    problems = broken(sheet.conditions, values).map((text) => `This chart does not cover that case. ${text}`);
  }
  // A point under the hand must not jump to the shaded side until it is let go.
  let way = problems.length ? null : wayFor(values, !state.drag || state.drag.kind === "fine");
  if (way?.offScale) {
    problems.push(`This case runs off the end of the scale “${sheet.scales[way.offScale].name}”.`);
    way = null;
  }
  if (way && !way.steps.some((it) => it.number === state.step)) state.step = 0;
  state.way = way;
  const warnings = way ? broken(sheet.cautions, values).map((text) => `Warning. ${text}`) : [];
  part("reading").textContent = way ? withUnit(rounded(way.reading, sheet.rounding), sheet.unit) : "No reading";
  part("hand-error").textContent = way ? `hand error ±${withUnit(figures(way.handError, 2), sheet.unit)}` : "";
  part("aside").textContent = way ? asides(way) : "";
  part("problem").textContent = [...problems, ...warnings].join(" ");
  part("instruction").textContent = instruction(way);
  part("next").disabled = !way;
  part("all").disabled = !way || !state.step;
  placeHandles(values, way?.kind ?? "plain");
  return drawRuler(way, state.step);
}

function changed() {
  show();
  if (state.drag) return; // browsers limit how often the address may change
  history.replaceState(null, "", `#${new URLSearchParams(sheet.inputs.map((it) => [it.key, box(it).value]))}`);
}

function fromAddress() {
  const given = new URLSearchParams(location.hash.slice(1) || location.search);
  for (const input of sheet.inputs) box(input).value = given.get(input.key) ?? sheet.example[input.key];
  show();
}

function setValue(input, value) {
  box(input).value = clamp(input.whole ? Math.round(value) : value, input.low, input.high);
  changed();
}

// Take the roundest value within half a pixel of the pointer.
function dragTo(point) {
  const { handle, kind, grip } = state.drag;
  const track = trackOf(handle.id, kind);
  const along = clamp(alongTo(track, point) - grip, track.along[0], track.along.at(-1));
  const value = valueAt(track, along);
  const near = (it) => Math.abs(placeOf(track, it) - along) <= mmPerPixel() / 2;
  setValue(handle.input, [0, ...[1, 2, 3, 4, 5, 6, 7, 8].map((it) => figures(value, it))].find(near) ?? value);
}

function startDrag(event) {
  const point = pointerAt(event);
  const distance = (it) => Math.hypot(...minus(it.point, point));
  // On a small screen handles overlap, so the nearest wins. A finger on a bare scale scrolls.
  const held = event.target.closest(".handle") && handles.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const handle = held || (event.pointerType !== "touch" && handles.find((it) => it.rail === event.target));
  if (!handle || event.button) return;
  const kind = state.way?.kind ?? "plain";
  const grip = held ? dot(minus(point, handle.point), trackOf(handle.id, kind).direction) : 0;
  state.drag = { handle, kind, grip };
  overlay.setPointerCapture(event.pointerId);
  event.preventDefault();
  handle.element.focus({ preventScroll: true });
  if (!held) dragTo(point);
}

function endDrag() {
  if (!state.drag) return;
  state.drag = null;
  changed();
}

// Arrow keys go from tick to tick, and the page keys ten ticks at a time.
function keyPressed(handle, event) {
  const { input } = handle;
  const move = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10, End: Infinity, Home: -Infinity }[event.key];
  if (!move) return;
  event.preventDefault();
  const now = Number(handle.element.getAttribute("aria-valuenow"));
  const ticks = trackOf(handle.id, state.way?.kind).values;
  const plain = sheet.scales[handle.id].track.values.filter((it) => it > ticks.at(-1) || it < ticks[0]);
  const ahead = [...ticks, ...plain].filter((it) => (it - now) * move > 0).sort((a, b) => (a - b) * Math.sign(move));
  setValue(input, ahead[Math.abs(move) - 1] ?? (move > 0 ? input.high : input.low));
}

function goToStep(number) {
  state.step = number;
  const line = show();
  if (number && part("sheet").classList.contains("large")) {
    const [frame, found] = [part("window"), line].map((it) => it.getBoundingClientRect());
    const middle = (it) => [it.x + it.width / 2, it.y + it.height / 2];
    part("window").scrollBy(...minus(middle(found), middle(frame)));
  }
}

part("case").addEventListener("input", changed);
part("case").addEventListener("submit", (event) => event.preventDefault());
part("next").addEventListener("click", () => {
  const { steps } = state.way;
  goToStep((steps.find((it) => it.number > state.step) ?? steps[0]).number);
});
part("all").addEventListener("click", () => goToStep(0));
part("zoom").addEventListener("click", () => {
  part("zoom").setAttribute("aria-pressed", part("sheet").classList.toggle("large"));
  goToStep(state.step);
});
overlay.addEventListener("pointerdown", startDrag);
overlay.addEventListener("pointermove", (event) => state.drag && dragTo(pointerAt(event)));
overlay.addEventListener("lostpointercapture", (event) => event.target === overlay && endDrag());
for (const { element } of handles) {
  // Browsers do not all honour touch-action inside an SVG.
  element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
}
for (const handle of handles) handle.element.addEventListener("keydown", (event) => keyPressed(handle, event));
addEventListener("hashchange", fromAddress);
addEventListener("resize", show);
fromAddress();
