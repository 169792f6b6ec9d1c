// The sheet worked backwards: the values of one input at which it reads a wanted answer.

const SCAN_GAPS = 240;
const NARROWINGS = 44;
// Readings that differ by less than this share of their whole span are the same to the ink.
const SAME_READING = 2e-5;
// A stretch of fewer points than this that reads the same is one solution, such as a turn.
const LEVEL_POINTS = 12;

// Narrow down the place between two values where `holds`, true of the first, stops being so.
function edgeBetween(inside, outside, holds) {
  for (let round = 0; round < NARROWINGS; round += 1) {
    const middle = (inside + outside) / 2;
    [inside, outside] = holds(middle) ? [middle, outside] : [inside, middle];
  }
  return inside;
}

class Sweep {
  // Read the sheet along one input's range. The points include each turn of the reading and each
  // edge of what the sheet covers, so that no solution hides between two of them.
  constructor(inputs, input) {
    const { key, low, high } = input;
    this.input = input;
    this.readAt = (value) => attempt({ ...inputs, [key]: value }).way?.reading ?? NaN;
    const covered = (value) => !Number.isNaN(this.readAt(value));
    const even = low > 0 ? spaced(Math.log(low), Math.log(high), SCAN_GAPS).map(Math.exp) : spaced(low, high, SCAN_GAPS);
    const values = [low, ...even.slice(1, -1), high];
    const readings = values.map(this.readAt);
    const more = values.slice(1).flatMap((value, at) => {
      const [before, here, after] = readings.slice(at, at + 3);
      if (Number.isNaN(before) !== Number.isNaN(here)) {
        return Number.isNaN(here) ? edgeBetween(values[at], value, covered) : edgeBetween(value, values[at], covered);
      }
      if (!((here - before) * (after - here) < 0)) return [];
      const nudge = 1e-4 * (value - values[at]);
      return edgeBetween(values[at], values[at + 2], (tried) => (this.readAt(tried + nudge) - this.readAt(tried)) * (here - before) > 0);
    });
    const scanned = values.map((value, at) => [value, readings[at]]);
    this.points = [...scanned, ...more.map((value) => [value, this.readAt(value)])].sort((a, b) => a[0] - b[0]);
    const read = this.points.map(([, reading]) => reading).filter((reading) => !Number.isNaN(reading));
    [this.lowest, this.highest] = [Math.min(...read), Math.max(...read)];
    this.noise = SAME_READING * Math.max(this.highest - this.lowest, Math.abs(this.highest));
    this.moves = this.highest - this.lowest > this.noise;
  }

  // Every value that gives this answer. A level stretch is given by its two ends.
  solutions(wanted) {
    const side = (reading) => (Math.abs(reading - wanted) <= this.noise ? 0 : Math.sign(reading - wanted));
    const sides = this.points.map(([, reading]) => side(reading));
    const found = this.points.flatMap(([value], at) => {
      if (sides[at] === 0) {
        if (sides[at - 1] === 0) return [];
        const stretch = this.points.slice(at, at + [...sides.slice(at), 1].findIndex((other) => other !== 0));
        if (stretch.length >= LEVEL_POINTS) return [value, stretch.at(-1)[0]];
        return least(stretch, ([, reading]) => Math.abs(reading - wanted))[0];
      }
      if (sides[at + 1] !== -sides[at]) return [];
      const root = edgeBetween(value, this.points[at + 1][0], (tried) => Math.sign(this.readAt(tried) - wanted) === sides[at]);
      return side(this.readAt(root)) === 0 ? root : []; // a rule can make the reading jump past it
    });
    return [...new Set(found.map((value) => this.roundedSafely(value, wanted)))];
  }

  // Round so that a headway is no longer than the one wanted, and a capacity no smaller.
  roundedSafely(value, wanted) {
    const { low, high, whole } = this.input;
    const step = whole ? 1 : 10 ** (magnitude(value) - 3);
    const nearFirst = [Math.floor, Math.ceil].map((round) => clamp(figures(round(value / step) * step, 12), low, high))
      .sort((a, b) => Math.abs(a - value) - Math.abs(b - value));
    const unsafeSide = { up: 1, down: -1, nearest: 0 }[sheet.rounding];
    const excess = (tried) => unsafeSide * (this.readAt(tried) - wanted);
    return nearFirst.find((tried) => excess(tried) <= this.noise / 10) ?? nearFirst.find((tried) => !Number.isNaN(excess(tried))) ?? value;
  }
}
