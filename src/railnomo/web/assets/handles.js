// The points that can be dragged: one on each scale that takes an input, and one on the answer's.
// A scale is asked only for its points, so one kind of handle serves lines, curves, grids and contours.

const SEARCH_GAPS = 24;
const SEARCH_ROUNDS = 40;

function makeHandle(id, inputs, label) {
  const kind = inputs.length ? "handle" : "handle answer";
  const element = drawn(overlay, "g", { class: kind, tabindex: 0, role: "slider", "data-scale": id, "aria-label": label });
  const [reach, knob] = ["reach", "knob"].map((name) => drawn(element, "circle", { class: name }));
  const flag = drawn(element, "g", { "aria-hidden": true });
  const { path } = locusOf[id];
  const rail = path && drawn(railLayer, "polyline", { class: "rail", points: path.join(" ") });
  return { id, inputs, element, reach, knob, flag, rail, point: null, values: null };
}

const handles = Object.entries(sheet.scales).flatMap(([id, { keys, name }]) => {
  const inputs = keys.flatMap((key) => sheet.inputs.filter((input) => input.key === key));
  const number = sheet.steps.find((step) => [...step.from, step.to].includes(id)).number;
  if (id === sheet.result && keys.includes(id)) return makeHandle(id, [], name);
  return inputs.length ? makeHandle(id, inputs, say("handle", { name, number })) : [];
});

function placeHandles(typed, way, pixel) {
  const values = { ...way?.values };
  for (const { key, low, high } of sheet.inputs) values[key] = clamp(Number.isNaN(typed[key]) ? low : typed[key], low, high);
  for (const handle of handles) {
    const { id, inputs, element } = handle;
    const { keys } = sheet.scales[id];
    const placed = keys.every((key) => key in values);
    element.classList.toggle("unplaced", !placed);
    if (!placed) continue;
    handle.values = keys.map((key) => entered(key, values[key]));
    handle.point = locusOf[id].locate(handle.values);
    const words = inputs.length ? inputs.map(({ key, unit }) => withUnit(values[key], unit)).join(", ") : readingOf(way);
    const [low, high] = inputs.length ? [inputs[0].low, inputs[0].high] : [0, -1].map((end) => locusOf[id].values.at(end));
    const said = { valuenow: values[inputs[0]?.key ?? id], valuetext: words, valuemin: low, valuemax: high };
    for (const [name, value] of Object.entries(said)) element.setAttribute(`aria-${name}`, value);
    element.classList.toggle("astray", inputs.some(({ key }) => values[key] !== typed[key]));
    for (const [circle, r] of [[handle.reach, 18 * pixel], [handle.knob, Math.min(8 * pixel, 3.6)]]) {
      for (const [name, value] of Object.entries({ r, cx: handle.point[0], cy: handle.point[1] })) circle.setAttribute(name, value);
    }
    handle.flag.replaceChildren();
    if (inputs.length) drawFlag(handle.flag, "", handle.point, words, [], pixel);
  }
}

// The values, for each quantity of a handle's scale, whose point is nearest to the pointer: the
// roundest within half a pixel of the best. A quantity that is not dragged keeps its value.
function valuesNear({ id, inputs, values }, pointer) {
  const locus = locusOf[id];
  const spans = sheet.scales[id].keys.map((key, at) => {
    const input = inputs.find((one) => one.key === key);
    if (input) return [entered(key, input.low), input.high];
    return inputs.length ? [values[at], values[at]] : [locus.values[0], locus.values.at(-1)];
  });
  const valuesAt = (shares) => spans.map(([low, high], at) =>
    clamp(low > 0 ? low * (high / low) ** shares[at] : low + (high - low) * shares[at], low, high));
  const everyPair = (choices) => choices.reduce((rows, next) => rows.flatMap((row) => next.map((one) => [...row, one])), [[]]);
  const nearest = (choices) => least(everyPair(choices), (shares) => apart(locus.locate(valuesAt(shares)), pointer));
  let shares = nearest(spans.map(() => spaced(0, 1, SEARCH_GAPS)));
  for (let round = 0; round < SEARCH_ROUNDS; round += 1) {
    const step = 0.75 ** round / SEARCH_GAPS;
    shares = nearest(shares.map((share) => [0, -2, -1, 1, 2].map((steps) => clamp(share + steps * step, 0, 1))));
  }
  const [best, pixel] = [valuesAt(shares), mmPerPixel()];
  return best.map((value, at) => {
    const near = (tried) => tried >= spans[at][0] && tried <= spans[at][1] &&
      apart(locus.locate(best.with(at, tried)), locus.locate(best)) <= pixel / 2;
    return [0, ...spaced(1, 8, 7).map((digits) => figures(value, digits))].find(near) ?? value;
  });
}

// The value so many ticks from the present one. A whole input goes from number to number.
function ticksOn(handle, at, count) {
  const input = handle.inputs.find(({ key }) => key === sheet.scales[handle.id].keys[at]);
  const [now, locus] = [figures(handle.values[at], 4), locusOf[handle.id]];
  if (input?.whole) return now + count;
  const ticks = locus.ticks?.[at] ?? locus.values;
  const ahead = ticks.filter((tick) => (figures(tick, 4) - now) * count > 0).sort((a, b) => (a - b) * Math.sign(count));
  return ahead[Math.abs(count) - 1] ?? count * Infinity;
}
