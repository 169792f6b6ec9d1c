// Scales, as in chart/track.py. Every one can `locate` values, and those that a ruler is laid on
// say whether they cover them.
// A track lies along a line, straight or curved, and so can be read as well.

// The last of the intervals between `stops` that starts at or before `wanted`, or else the first.
const intervalOf = (stops, wanted) => clamp(stops.findLastIndex((stop) => stop <= wanted), 0, stops.length - 2);

// Interpolate by a projective map in each interval, and go straight on past the ends.
function between(x, xs, ys, bendAt = () => 1) {
  if (xs.length === 1) return ys[0];
  const at = intervalOf(xs, x);
  const share = (x - xs[at]) / (xs[at + 1] - xs[at]);
  const [bend, inside] = [bendAt(at), clamp(share, 0, 1)];
  const beyond = (share - inside) * (share < 0 ? bend : 1 / bend);
  return ys[at] + ((bend * inside) / (1 + (bend - 1) * inside) + beyond) * (ys[at + 1] - ys[at]);
}

class Track {
  constructor(table) {
    Object.assign(this, table);
    const runs = this.path.slice(1).map((point, at) => minus(point, this.path[at]));
    this.directions = runs.map(unitVector);
    this.stops = [0];
    for (const run of runs) this.stops.push(this.stops.at(-1) + Math.max(Math.hypot(...run), 1e-12));
  }

  direction(along = 0) {
    const middles = this.directions.map((_, at) => (this.stops[at] + this.stops[at + 1]) / 2);
    const within = clamp(along, middles[0], middles.at(-1));
    return unitVector([0, 1].map((axis) => between(within, middles, this.directions.map((run) => run[axis]))));
  }

  pointAt(along) {
    const piece = intervalOf(this.stops, along);
    return moved(this.path[piece], this.directions[piece], along - this.stops[piece]);
  }

  placeOf(value) {
    const along = between(value, this.values, this.along, (at) => this.bends?.[at] ?? 1);
    return this.openEnded ? Math.min(along, this.along.at(-1)) : along;
  }

  valueAt(along) {
    return between(along, this.along, this.values, (at) => 1 / (this.bends?.[at] ?? 1));
  }

  holds(along, edge = sheet.edgeMm) {
    const places = this.values.length > 1 ? this.along : this.stops;
    return along >= places[0] - edge && (this.openEnded || along <= places.at(-1) + edge);
  }

  // How far along a straight scale the ruler through two points crosses it.
  crossing(first, second) {
    const ruler = minus(second, first);
    return cross(minus(first, this.path[0]), ruler) / cross(this.directions[0], ruler);
  }

  locate([value]) {
    return this.pointAt(this.placeOf(value));
  }

  covers([value]) {
    return this.holds(this.placeOf(value));
  }
}

// A grid, as in chart/grid.py: between its nodes it follows the nearest few lines of each family.
class Grid {
  constructor(table) {
    Object.assign(this, table);
  }

  // The lines about a value, each with its weight in Lagrange's polynomial.
  linesAbout(lines, value) {
    const size = Math.min(this.stencil, lines.length);
    const first = clamp(lines.findLastIndex((line) => line <= value) + 1 - Math.floor(size / 2), 0, lines.length - size);
    const near = lines.slice(first, first + size);
    return near.map((own, at) =>
      [first + at, near.reduce((weight, other) => (other === own ? weight : (weight * (value - other)) / (own - other)), 1)]);
  }

  locate(values) {
    const [rows, columns] = this.ticks.map((lines, family) => this.linesAbout(lines, values[family]));
    let point = [0, 0];
    for (const [row, weight] of rows) {
      for (const [column, share] of columns) point = moved(point, this.nodes[row][column], weight * share);
    }
    return point;
  }

  covers(values) {
    return this.ticks.every((lines, family) => values[family] >= lines[0] - this.edgeShare * (lines[1] - lines[0]) &&
      values[family] <= lines.at(-1) + this.edgeShare * (lines.at(-1) - lines.at(-2)));
  }
}

function unpacked({ low, step, size, data }) {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  return Float64Array.from({ length: bytes.length / size }, (_, at) =>
    low + step * bytes.subarray(at * size, (at + 1) * size).reduceRight((count, byte) => 256 * count + byte));
}

// Contours, as in chart/contours/field.py: tables that give a value for each point of their frame.
class Field {
  constructor(table) {
    Object.assign(this, table, { readings: unpacked(table.readings), slopes: unpacked(table.logSlopes).map(Math.exp) });
  }

  get ticks() {
    return this.axes.map((id) => locusOf[id].values);
  }

  locate(values) {
    return this.axes.map((id, axis) => locusOf[id].locate([values[axis]])[axis]);
  }

  lookUp(table, point) {
    const [[column, across], [row, down]] = this.size.map((nodes, axis) => {
      const place = clamp((point[axis] - this.box[axis]) / (this.box[axis + 2] - this.box[axis]), 0, 1) * (nodes - 1);
      const corner = Math.min(Math.floor(place), nodes - 2);
      return [corner, place - corner];
    });
    const [upper, lower] = [row, row + 1].map((line) => line * this.size[0] + column)
      .map((at) => table[at] * (1 - across) + table[at + 1] * across);
    return upper * (1 - down) + lower * down;
  }

  // A point on the frame is moved a hair inside. One in the speck between three regions takes the nearest.
  regionAt(point) {
    const [x, y] = point.map((at, axis) => clamp(at, this.box[axis] + 0.02, this.box[axis + 2] - 0.02));
    const crossings = (outline) => outline.filter(([x0, y0], at) => {
      const [x1, y1] = outline.at(at - 1);
      return y0 > y !== y1 > y && x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) > x;
    }).length;
    const distance = ({ outlines }) => Math.min(...outlines.flat().map((corner) => apart(corner, [x, y])));
    const nearest = () => [least(this.regions, distance)].find((region) => distance(region) < 1.5);
    return this.regions.find(({ outlines }) => sum(outlines.map(crossings)) % 2) ?? nearest();
  }
}

const LOCI = { track: Track, grid: Grid, field: Field };
const locusOf = Object.fromEntries(
  Object.entries(sheet.scales).map(([id, { locus }]) => [id, new LOCI[locus.kind](locus)]),
);
