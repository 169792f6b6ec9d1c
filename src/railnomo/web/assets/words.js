// A reading and its steps, put into words.

const withUnit = (number, unit) => `${number} ${unit}`.trim();
const figures = (value, digits) => Number(value.toPrecision(digits));
const inSentence = (name) => (/^.\p{Ll}/u.test(name) ? name[0].toLowerCase() + name.slice(1) : name);

function figuresUp(value, digits) {
  const step = 10 ** (Math.floor(Math.log10(value || 1)) - digits + 1);
  return figures(Math.ceil(value / step - 1e-9) * step, 12);
}

// Round to four figures or more. A twentieth of the last one is the ink's own noise.
function rounded(value, direction, leastDecimals = 2) {
  const decimals = clamp(3 - Math.floor(Math.log10(Math.abs(value) || 1)), leastDecimals, 9);
  const scaled = value * 10 ** decimals;
  const whole = { up: Math.ceil(scaled - 0.05), down: Math.floor(scaled + 0.05), nearest: Math.round(scaled) };
  return (whole[direction] / 10 ** decimals + 0).toFixed(decimals);
}

const readingOf = (way) => withUnit(rounded(way.reading, sheet.rounding), sheet.unit);

function valueOn(id, value) {
  const { isInput, unit } = sheet.scales[id];
  return withUnit(isInput ? value : figures(value, 4), unit);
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
  const band = bandOf(way);
  if (band) sentences.push(`${sheet.bandName} ${band.name}.`);
  if (way.kind === "fine") sentences.push("Read on the shaded sides.");
  if (way.kind === "shortcut") sentences.push(`${sheet.shortcut.text}, the answer comes at step ${way.steps.at(-1).number}.`);
  return sentences.join(" ");
}

function instruction(way, number) {
  const last = way.steps.at(-1);
  const named = (id) => {
    const { value } = way.places[id];
    const amount = id === last.to ? readingOf(way) : value !== null && valueOn(id, value);
    const name = inSentence(sheet.scales[id].name);
    return amount ? `${name} (${amount.replace(" ", "\u00a0")})` : name.replace(" ", "\u00a0");
  };
  const sentences = way.steps.filter((it) => it.number === number).map((step) => {
    if (step.kind === "carry") return `Carry it to step ${way.steps.find((it) => it.from.includes(step.to)).number}.`;
    if (step.kind === "ladder") return `Follow the rungs from ${named(step.from[0])} to the other side.`;
    const verb = way.places[step.to].value === null ? "Mark" : "Read";
    return `Join ${step.from.map(named).join(" and ")}. ${verb} ${named(step.to)}.`;
  });
  return sentences.join(" ") + (number === last.number ? " That is the answer." : "");
}
