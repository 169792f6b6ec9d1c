// The sheet's rules: which cases it covers, those for a scale's start (definition/starts.py), and
// the safety rule (chart/safety.py).

const OPERATIONS = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b,
  "^": (a, b) => a ** b, negative: (a) => -a,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
};

function evaluate([operation, ...parts], values) {
  if (operation === "number") return parts[0];
  if (operation === "name") return values[parts[0]];
  if (operation === "surface") return NaN; // real running: only its contours are here
  if (operation === "curve") {
    const [argument, xs, ys] = parts;
    return between(clamp(evaluate(argument, values), xs[0], xs.at(-1)), xs, ys);
  }
  return (OPERATIONS[operation] ?? Math[operation])(...parts.map((part) => evaluate(part, values)));
}

function inputProblem({ low, high, whole, faults }, value) {
  if (Number.isNaN(value)) return faults.noNumber;
  if (value < low || value > high) return faults.offSheet;
  return whole && !Number.isInteger(value) ? faults.notWhole : "";
}

const broken = (rules, values) => rules.filter((rule) => !evaluate(rule.test, values)).map((rule) => rule.text);
const takesShortcut = (inputs) => Boolean(sheet.shortcut && evaluate(sheet.shortcut.test, inputs));
const entered = (key, value) => Math.max(value, sheet.starts[key]?.value ?? -Infinity);
const addendOf = (key) => sheet.relations.flatMap((row) => row.addends).find((addend) => addend.key === key);

function workedOut(known, relations = sheet.relations) {
  const values = { ...known };
  for (const { gives, value } of relations) values[gives] = evaluate(value, values);
  return values;
}

// Which readings are taken as zero with no ruler laid, and whether a raised value reaches the result.
function byTheRules(inputs) {
  const [exact, values, raised, skipped] = [workedOut(inputs), { ...inputs }, {}, new Set()];
  for (const { gives, sources, value, isRead, addends } of sheet.relations) {
    const laid = addends.length ? [] : sources;
    raised[gives] = sources.some((key) => raised[key]) || laid.some((key) => values[key] < sheet.starts[key]?.value * (1 - 1e-9));
    values[gives] = evaluate(value, { ...values, ...Object.fromEntries(laid.map((key) => [key, entered(key, values[key])])) });
    if (!isRead) continue;
    const nothing = (raised[gives] && exact[gives] === 0) || (gives === sheet.shortcut?.zero && takesShortcut(inputs));
    const takenOff = addendOf(gives)?.signed && evaluate(addendOf(gives).weight, values) < 0;
    if (nothing || (raised[gives] && takenOff)) {
      skipped.add(gives);
      values[gives] = 0;
    }
    raised[gives] &&= !nothing;
  }
  return { skipped, raised: raised[sheet.result] };
}

function isUsual({ inputs, reading }) {
  const within = sheet.inputs.every(({ key, usual: [low, high] }) => inputs[key] >= low && inputs[key] <= high);
  const values = workedOut(inputs);
  if (Number.isNaN(values[sheet.result])) values[sheet.result] = reading;
  return within && (takesShortcut(inputs) || !broken(sheet.usualRules, values).length);
}

// What the whole of the reading that a shortcut skips is worth in the result.
function worthOfTerm({ values, errors }) {
  const zero = sheet.shortcut?.zero;
  if (!(zero in errors)) return 0;
  const at = sheet.relations.findIndex((row) => row.sources.includes(zero));
  const [total, size] = [sheet.relations[at].gives, Math.abs(evaluate(addendOf(zero).weight, values) * values[zero])];
  const [plain, nudged] = [0, 1e-3].map((nudge) =>
    workedOut({ ...values, [total]: entered(total, values[total]) + nudge * size }, sheet.relations.slice(at + 1))[sheet.result]);
  return Math.abs(nudged - plain) / 1e-3;
}

// The reading with its margin, rounded the safe way. A result with no safe side has none.
function safeFigure(way) {
  const { percent, roundTo, clause, figure, limit, termPercents } = sheet.safety;
  if (sheet.rounding === "nearest") return null;
  const [usual, reading] = [isUsual(way), figures(way.reading, 6)]; // all that a PDF holds
  let margin = (Math.abs(reading) * (usual || clause !== "elsewhere" ? percent : figure)) / 100;
  if (termPercents.length) margin += (worthOfTerm(way) * termPercents[usual ? 0 : 1]) / 100;
  const byAmount = { "at least": true, "elsewhere by amount": !usual, above: reading > limit }[clause];
  if (byAmount) margin = Math.max(margin, figure);
  const side = sheet.rounding === "up" ? 1 : -1;
  return figures(side * Math.ceil((side * reading + margin) / roundTo - 1e-9) * roundTo, 12);
}

// A result in its second unit, if it has one. Trains an hour round down where headways round up.
function inSecondUnit(result) {
  if (!sheet.secondUnit) return null;
  const [second, above] = [0, 1e-6].map((more) =>
    evaluate(sheet.secondUnit.value, { [sheet.result]: result + more * (Math.abs(result) || 1) }));
  const direction = (above < second && { up: "down", down: "up" }[sheet.rounding]) || sheet.rounding;
  return Number.isFinite(second) ? rounded(second, direction, 0) : null;
}
