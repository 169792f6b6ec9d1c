// The page's behaviour. The text boxes hold the case; everything else is drawn from them.

// Room about a step that is scrolled into view, for its flag.
const CLEAR_PIXELS = 44;

const part = (id) => document.getElementById(id);
const box = (input) => part(`in-${input.key}`);
const typedCase = () => Object.fromEntries(sheet.inputs.map((input) => [input.key, typedValue(input, box(input).value)]));
const child = (parent, tag, properties) => Object.assign(parent.appendChild(document.createElement(tag)), properties);
const state = { step: 0, way: null, drag: null, sweep: null };

// The steps as buttons, in the order of working. They are kept, so that none loses the focus.
const stepButtons = new Map(sheet.steps.filter((step) => step.words).map((step) => {
  const button = child(child(part("list"), "li"), "button", { type: "button" });
  button.dataset.number = step.number;
  child(button, "span", { textContent: step.words });
  child(button, "b");
  button.addEventListener("click", () => goToStep(step.number === state.step ? 0 : step.number));
  return [step, button];
}));

function showSteps(way) {
  part("instruction").textContent = way ? say("key") : "";
  for (const [step, button] of stepButtons) {
    const taken = Boolean(way?.steps.includes(step));
    const figure = taken ? figureOf(way, step) : null;
    const amount = figure === null ? "" : withUnit(figure, sheet.units[step.to]);
    button.lastChild.textContent = amount;
    button.parentElement.hidden = !taken;
    button.setAttribute("aria-current", step.number === state.step && "step");
    if (step.number === state.step) part("instruction").textContent = `${say("step", step)} ${amount && say("yours", { amount })}`.trim();
  }
  part("steps").classList.toggle("stepping", state.step > 0);
  part("next").disabled = !way;
  part("all").disabled = !state.step;
}

function asides(way) {
  const sentences = [];
  const second = inSecondUnit(way.reading);
  if (second !== null) sentences.push(say("secondUnit", { amount: withUnit(second, sheet.secondUnit.unit) }));
  if (way.band) sentences.push(say("band", way.band));
  if (way.short) sentences.push(sheet.shortcut.words);
  for (const [key, start] of Object.entries(sheet.starts)) {
    if (way.raised && way.values[key] < start.value) sentences.push(start.words);
  }
  return sentences.join(" ");
}

function show() {
  const [inputs, pixel] = [typedCase(), mmPerPixel()];
  const faults = sheet.inputs.map((input) => inputProblem(input, inputs[input.key]));
  sheet.inputs.forEach((input, at) => box(input).setAttribute("aria-invalid", Boolean(faults[at])));
  const { way, problems } = faults.some(Boolean) ? { problems: faults.filter(Boolean) } : attempt(inputs);
  if (!way?.steps.some((step) => step.number === state.step)) state.step = 0;
  state.way = way;
  const warnings = way ? broken(sheet.cautions, inputs).map((text) => say("caution", { text })) : [];
  const safe = way ? safeFigure(way) : null;
  part("reading").textContent = way ? readingOf(way) : say("noReading");
  part("answer").classList.toggle("none", !way);
  part("hand-error").textContent = way ? say("handError", { amount: withUnit(figuresUp(way.handError, 2), resultUnit) }) : "";
  part("hand-error").value = way?.handError ?? "";
  part("safe").textContent = safe === null ? "" : withUnit(safe, resultUnit);
  part("aside").textContent = way ? asides(way) : "";
  part("problem").textContent = [...problems, ...warnings].join(" ");
  showSteps(way);
  placeHandles(inputs, way, pixel);
  return drawWay(way, state.step, pixel);
}

function caseChanged() {
  show();
  if (state.drag) return; // browsers limit how often the address may change
  history.replaceState(null, "", `#${new URLSearchParams(sheet.inputs.map((input) => [input.key, box(input).value]))}`);
}

function inputsChanged() {
  caseChanged();
  if (!state.drag) prepareBackwards();
}

function fromAddress() {
  const given = new URLSearchParams(location.hash.slice(1) || location.search);
  for (const input of sheet.inputs) box(input).value = given.get(input.key) ?? sheet.example[input.key];
  show();
  prepareBackwards();
}

// Find which answers the chosen input can give, with the others as they stand.
function prepareBackwards() {
  const [inputs, free] = [typedCase(), sheet.inputs[part("free").selectedIndex]];
  const sound = sheet.inputs.every((input) => input === free || !inputProblem(input, inputs[input.key]));
  const sweep = sound ? new Sweep(inputs, free) : null;
  state.sweep = sweep?.moves ? sweep : null;
  part("wanted").disabled = part("slider").disabled = !state.sweep;
  part("wanted").value = "";
  part("solutions").textContent = state.way && !state.sweep ? say("noEffect", free) : "";
  placeSlider();
}

// The slider goes by ratio where it can, as the scales do.
function placeSlider() {
  if (!state.sweep || !state.way) return;
  const [reading, lowest, highest] = [state.way.reading, state.sweep.lowest, state.sweep.highest].map(state.sweep.lowest > 0 ? Math.log : Number);
  part("slider").value = (reading - lowest) / (highest - lowest);
  part("slider").setAttribute("aria-valuetext", readingOf(state.way));
}

function slid() {
  const [{ lowest, highest }, share] = [state.sweep, Number(part("slider").value)];
  dragAnswer(figures(lowest > 0 ? lowest * (highest / lowest) ** share : lowest + share * (highest - lowest), 3));
}

// Offer every value of the chosen input that gives this answer, and take the nearest to its own.
function solveFor(wanted) {
  const { input, lowest, highest } = state.sweep;
  const found = state.sweep.solutions(wanted);
  const take = (value) => {
    box(input).value = value;
    for (const button of part("solutions").children) button.setAttribute("aria-pressed", button.value === String(value));
    caseChanged();
  };
  const span = { low: boxFigure(lowest), high: withUnit(boxFigure(highest), resultUnit) };
  part("solutions").textContent = found.length ? `${input.name} ` : say("noSolution", { name: input.name, ...span });
  for (const value of found) {
    child(part("solutions"), "button", { type: "button", value, textContent: withUnit(value, input.unit), onclick: () => take(value) });
  }
  if (found.length) take(least(found, (value) => Math.abs(value - typedCase()[input.key]) || 0));
}

function dragAnswer(value) {
  if (!state.sweep) return;
  const wanted = clamp(value, state.sweep.lowest, state.sweep.highest);
  part("wanted").value = boxFigure(wanted);
  solveFor(wanted);
}

// Give a handle's quantities these values, in the order of its scale's keys.
function moveHandle({ id, inputs }, values) {
  if (!inputs.length) {
    dragAnswer(values[0]);
    return placeSlider();
  }
  for (const input of inputs) {
    const value = values[sheet.scales[id].keys.indexOf(input.key)];
    box(input).value = clamp(input.whole ? Math.round(value) : value, input.low, input.high);
  }
  return inputsChanged();
}

function pointerAt(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(overlay.getScreenCTM().inverse());
  return [point.x, point.y];
}

function dragTo(event) {
  const { handle, grip } = state.drag;
  moveHandle(handle, valuesNear(handle, minus(pointerAt(event), grip)));
}

function startDrag(event) {
  const [point, placed] = [pointerAt(event), handles.filter(({ element }) => !element.classList.contains("unplaced"))];
  // On a small screen handles overlap, so the nearest wins. A finger on a bare scale scrolls.
  const held = event.target.closest(".handle") && least(placed, (handle) => apart(handle.point, point));
  const handle = held || (event.pointerType !== "touch" && placed.find(({ rail }) => rail === event.target));
  if (!handle || event.button) return;
  state.drag = { handle, grip: held ? minus(point, handle.point) : [0, 0] };
  overlay.setPointerCapture(event.pointerId);
  event.preventDefault();
  handle.element.focus({ preventScroll: true });
  if (!held) dragTo(event);
}

function endDrag() {
  const { handle } = state.drag;
  state.drag = null;
  (handle?.inputs.length ? inputsChanged : caseChanged)();
}

// Arrow keys go from tick to tick, and the page keys ten ticks at a time. Where a point has two
// inputs, left and right move the second.
function keyPressed(handle, event) {
  const count = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10, End: Infinity, Home: -Infinity }[event.key];
  if (!count) return;
  event.preventDefault();
  const input = handle.inputs.at(/Left|Right/.test(event.key) ? -1 : 0);
  const at = Math.max(sheet.scales[handle.id].keys.indexOf(input?.key), 0);
  const typed = typedCase();
  const values = sheet.scales[handle.id].keys.map((key, index) => (Number.isFinite(typed[key]) ? typed[key] : handle.values[index]));
  moveHandle(handle, values.with(at, ticksOn(handle, at, count)));
}

// On a phone, or enlarged, only part of the sheet is in view, and the answer may stand over that.
function bringIntoView(element) {
  const place = (shown) => shown.getBoundingClientRect();
  const middle = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
  part("window").scrollBy(...minus(middle(place(element)), middle(place(part("window")))));
  const [{ top, bottom }, dock] = [place(element), place(part("dock"))];
  if (dock.height) scrollBy(0, Math.min(top - CLEAR_PIXELS, Math.max(bottom + CLEAR_PIXELS - dock.top, 0)));
}

function goToStep(number) {
  state.step = number;
  const latest = show();
  if (!number) return;
  if (latest) bringIntoView(latest);
  if (part("list").offsetParent) part("list").querySelector('[aria-current="step"]').scrollIntoView({ block: "nearest" });
}

part("case").addEventListener("input", inputsChanged);
part("case").addEventListener("submit", (event) => event.preventDefault());
part("free").addEventListener("change", () => {
  const wanted = part("wanted").value;
  prepareBackwards();
  part("wanted").value = state.sweep ? wanted : "";
  if (state.sweep && wanted) part("wanted").dispatchEvent(new Event("input"));
});
part("wanted").addEventListener("input", ({ target: { value } }) => {
  const wanted = typedNumber(value);
  if (Number.isNaN(wanted)) part("solutions").textContent = value && say("noNumber");
  else solveFor(wanted);
  placeSlider();
});
part("slider").addEventListener("input", () => {
  state.drag = {};
  slid();
});
for (const kind of ["change", "pointerup"]) part("slider").addEventListener(kind, () => state.drag && endDrag());
part("next").addEventListener("click", () => {
  const numbers = [...new Set(state.way.steps.map((step) => step.number))];
  goToStep(numbers[(numbers.indexOf(state.step) + 1) % numbers.length]);
});
part("all").addEventListener("click", () => goToStep(0));
part("example").addEventListener("click", () => {
  for (const input of sheet.inputs) box(input).value = sheet.example[input.key];
  inputsChanged();
});
part("zoom").addEventListener("click", () => {
  part("zoom").setAttribute("aria-pressed", part("sheet").classList.toggle("large"));
  goToStep(state.step);
});
overlay.addEventListener("pointerdown", startDrag);
overlay.addEventListener("pointermove", (event) => state.drag?.handle && dragTo(event));
overlay.addEventListener("lostpointercapture", (event) => event.target === overlay && state.drag && endDrag());
for (const handle of handles) {
  // Browsers do not all honour touch-action inside an SVG.
  handle.element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  handle.element.addEventListener("keydown", (event) => keyPressed(handle, event));
  for (const input of handle.inputs) {
    for (const kind of ["focus", "blur"]) box(input).addEventListener(kind, () => handle.element.classList.toggle("typed", kind === "focus"));
  }
}
addEventListener("hashchange", fromAddress);
addEventListener("resize", show);
document.fonts.ready.then(show); // the flags are cut to the width of their words
fromAddress();
