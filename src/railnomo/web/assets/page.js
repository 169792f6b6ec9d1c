// The page's behaviour. The text boxes hold the case; everything else is drawn from them.

const part = (id) => document.getElementById(id);
const box = (input) => part(`in-${input.key}`);
const state = { step: 0, way: null, drag: null };

// The steps as a list of buttons. They are kept between changes, so that none loses the focus.
const stepButtons = new Map([...new Set(sheet.steps.map((it) => it.number))].map((number) => {
  const item = part("list").appendChild(document.createElement("li"));
  const button = Object.assign(item.appendChild(document.createElement("button")), { type: "button" });
  button.dataset.number = number;
  button.addEventListener("click", () => goToStep(number === state.step ? 0 : number));
  return [number, button];
}));

function showSteps(way) {
  for (const [number, button] of stepButtons) {
    const taken = Boolean(way?.steps.some((it) => it.number === number));
    button.textContent = taken ? instruction(way, number) : "";
    button.parentElement.hidden = !taken;
    button.setAttribute("aria-current", number === state.step && "step");
  }
  const overview = way ? "Blue lines are your case; dashed, the sheet’s example." : "";
  part("instruction").textContent = state.step ? `Step ${state.step}. ${instruction(way, state.step)}` : overview;
  part("steps").classList.toggle("stepping", state.step > 0);
  part("next").disabled = !way;
  part("all").disabled = !state.step;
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
  if (!way?.steps.some((it) => it.number === state.step)) state.step = 0;
  state.way = way;
  const warnings = way ? broken(sheet.cautions, values).map((text) => `Warning. ${text}`) : [];
  part("reading").textContent = way ? readingOf(way) : "No reading";
  part("answer").classList.toggle("none", !way);
  part("hand-error").textContent = way ? `hand error ±${withUnit(figuresUp(way.handError, 2), sheet.unit)}` : "";
  part("aside").textContent = way ? asides(way) : "";
  part("problem").textContent = [...problems, ...warnings].join(" ");
  showSteps(way);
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

// Take the roundest value within half a pixel of the pointer. Past the end of a shaded side the
// values run on, so that a point can be dragged out of it.
function dragTo(point) {
  const { handle, kind, grip } = state.drag;
  const track = trackOf(handle.id, kind);
  const along = alongTo(track, point) - grip;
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
  if (number && part("list").offsetParent) stepButtons.get(number).scrollIntoView({ block: "nearest" });
}

part("case").addEventListener("input", changed);
part("case").addEventListener("submit", (event) => event.preventDefault());
part("next").addEventListener("click", () => {
  const { steps } = state.way;
  goToStep((steps.find((it) => it.number > state.step) ?? steps[0]).number);
});
part("all").addEventListener("click", () => goToStep(0));
part("example").addEventListener("click", () => {
  for (const input of sheet.inputs) box(input).value = sheet.example[input.key];
  changed();
});
part("zoom").addEventListener("click", () => {
  part("zoom").setAttribute("aria-pressed", part("sheet").classList.toggle("large"));
  goToStep(state.step);
});
overlay.addEventListener("pointerdown", startDrag);
overlay.addEventListener("pointermove", (event) => state.drag && dragTo(pointerAt(event)));
overlay.addEventListener("lostpointercapture", (event) => event.target === overlay && endDrag());
for (const handle of handles) {
  // Browsers do not all honour touch-action inside an SVG.
  handle.element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  handle.element.addEventListener("keydown", (event) => keyPressed(handle, event));
  for (const kind of ["focus", "blur"]) {
    box(handle.input).addEventListener(kind, () => handle.element.classList.toggle("typed", kind === "focus"));
  }
}
addEventListener("hashchange", fromAddress);
addEventListener("resize", show);
document.fonts.ready.then(show); // the flags are cut to the width of their words
fromAddress();
