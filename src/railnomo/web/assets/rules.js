// What is wrong with a case, if anything: its typed values, and the definition's conditions.

const OPERATIONS = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b,
  "^": (a, b) => a ** b, negative: (a) => -a,
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
};

function evaluate([operation, ...parts], values) {
  if (operation === "number") return parts[0];
  if (operation === "name") return values[parts[0]];
  if (operation === "curve") {
    const [argument, xs, ys] = parts;
    return between(clamp(evaluate(argument, values), xs[0], xs.at(-1)), xs, ys, () => 1);
  }
  return (OPERATIONS[operation] ?? Math[operation])(...parts.map((it) => evaluate(it, values)));
}

// Either decimal mark and Thai digits are taken; "1,234" reads two ways, so it is not.
function typedNumber(text) {
  const plain = text.normalize("NFKC").trim().replace("−", "-")
    .replace(/[๐-๙]/g, (digit) => digit.charCodeAt(0) - 0xe50);
  const sound = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain);
  return sound ? Number(plain.replace(",", ".")) : NaN;
}

function inputProblem({ name, unit, low, high, whole }, value) {
  if (Number.isNaN(value)) return `${name} needs a number, with no unit or thousands mark.`;
  if (value < low || value > high) {
    return `${name} is off the scale, which runs from ${low} to ${withUnit(high, unit)}.`;
  }
  return whole && !Number.isInteger(value) ? `${name} must be a whole number.` : "";
}

const broken = (rules, values) => rules.filter((it) => !evaluate(it.test, values)).map((it) => it.text);
