// The sheet's data, a little arithmetic, and numbers as they are typed and shown.

const sheet = JSON.parse(document.getElementById("sheet-data").textContent);

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const least = (things, cost) =>
  things.map((thing) => [cost(thing), thing]).reduce((best, next) => (next[0] < best[0] ? next : best))[1];
const spaced = (low, high, gaps) => Array.from({ length: gaps + 1 }, (_, at) => low + ((high - low) * at) / gaps);

// Points are [x, y] in mm on the sheet.
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const moved = (point, run, times) => [point[0] + times * run[0], point[1] + times * run[1]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
const apart = (a, b) => Math.hypot(...minus(a, b));
const unitVector = (run) => moved([0, 0], run, 1 / (Math.hypot(...run) || 1));

const say = (phrase, parts) => sheet.words[phrase].replace(/\{(\w+)\}/g, (_, name) => parts[name]);
const withUnit = (number, unit) => `${number} ${unit}`.trim();
const figures = (value, digits) => Number(value.toPrecision(digits));
const magnitude = (value) => Math.floor(Math.log10(Math.abs(value) || 1));
const boxFigure = (value) => figures(value, Math.max(sheet.figureDigits, magnitude(value) + 1));

function figuresUp(value, digits) {
  const step = 10 ** (magnitude(value) - digits + 1);
  return figures(Math.ceil(value / step - 1e-9) * step, 12);
}

// Round to four figures or more. A twentieth of the last one is the ink's own noise.
function rounded(value, direction, leastDecimals = 2) {
  const decimals = clamp(3 - magnitude(figures(value, 5)), leastDecimals, 20);
  const scaled = value * 10 ** decimals;
  const whole = { up: Math.ceil(scaled - 0.05), down: Math.floor(scaled + 0.05), nearest: Math.round(scaled) };
  return (whole[direction] / 10 ** decimals + 0).toFixed(decimals);
}

const resultUnit = sheet.units[sheet.result];
const readingOf = (way) => withUnit(rounded(way.reading, sheet.rounding), resultUnit);

// An input is typed as a number, or as one of its names in any case.
function typedValue({ names }, text) {
  const named = names.find(([name]) => !name.localeCompare(text.trim(), "en", { sensitivity: "base" }));
  return named ? named[1] : typedNumber(text);
}

// Either decimal mark and Thai digits are taken; "1,234" reads two ways, so it is not.
function typedNumber(text) {
  const plain = text.normalize("NFKC").trim().replace("−", "-")
    .replace(/[๐-๙]/g, (digit) => digit.charCodeAt(0) - 0xe50);
  const sound = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain);
  return sound ? Number(plain.replace(",", ".")) : NaN;
}
