// Working the sheet for one case, with the hand error that results, as chart/ruler.py does.

class Way {
  constructor(inputs) {
    const { skipped, raised } = byTheRules(inputs);
    Object.assign(this, { inputs, raised, skipped, short: takesShortcut(inputs), errors: {} });
    this.values = { ...sheet.constants, ...inputs, ...Object.fromEntries([...skipped].map((key) => [key, 0])) };
    // Each scale's point; and where it is read, how far along that is, with its standard deviation.
    this.places = {};
    this.steps = sheet.steps.filter((step) => !this.short || sheet.shortcut.targets.includes(step.to));
    for (const step of this.steps) (this[step.kind] ?? this.handOver).call(this, step);
    const spared = this.steps.filter((step) => skipped.has(step.to)).flatMap((step) => step.needs);
    this.laid = this.steps.filter((step) => step.kind !== "sum" && !spared.includes(step.to));
    this.offScale = this.laid.flatMap((step) => [...step.from, step.to]).find((id) => this.places[id]?.off);
    const { to } = this.steps.at(-1);
    [this.reading, this.handError] = [this.values[to], this.errors[to]];
  }

  // A ruler's point on a scale, and the moves of it that earlier errors would make.
  laidOn(id) {
    const [locus, { keys }, place] = [locusOf[id], sheet.scales[id], this.places[id]];
    if (place && "along" in place) return [place.point, [moved([0, 0], locus.direction(place.along), place.spread)]];
    const values = keys.map((key) => entered(key, this.values[key]));
    const point = locus.locate(values);
    this.places[id] = { point, off: !locus.covers(values) };
    const moves = keys.map((key, at) => {
      // Well below a scale's start, no error in the value moves the ruler.
      if (!(this.values[key] + this.errors[key] >= values[at])) return [0, 0];
      const nudged = locus.locate(values.with(at, values[at] + sheet.nudge * this.errors[key]));
      return moved([0, 0], minus(nudged, point), 1 / (sheet.nudge * sheet.percentile));
    });
    return [point, moves];
  }

  ruler({ from, to }) {
    const ends = from.map((id) => this.laidOn(id));
    const [[first], [second], track] = [...ends, locusOf[to]];
    const [along, ruler] = [track.crossing(first, second), unitVector(minus(second, first))];
    // Moving one end across the ruler moves the crossing by the lever's ratio.
    const lever = dot(minus(track.pointAt(along), first), ruler) / apart(first, second);
    const misses = ends.map(([, moves]) => sheet.handMm ** 2 + sum(moves.map((move) => cross(ruler, move) ** 2)));
    const variance = sheet.handMm ** 2 + (1 - lever) ** 2 * misses[0] + lever ** 2 * misses[1];
    this.reach(to, along, Math.sqrt(variance) / Math.abs(cross(ruler, track.direction())));
    if (track.values.length) this.read(to);
  }

  // The point is missed from each axis, and then again in judging it between two contours.
  contour({ from, to }) {
    const [field, point] = [locusOf[to], from.map((id, axis) => this.laidOn(id)[0][axis])];
    const error = sheet.percentile * Math.SQRT2 * sheet.handMm * field.lookUp(field.slopes, point);
    this.places[to] = { point };
    [this.values[to], this.errors[to]] = this.skipped.has(to) ? [0, 0] : [field.lookUp(field.readings, point), error];
  }

  reach(id, along, spread) {
    this.places[id] = { along, spread, point: locusOf[id].pointAt(along), off: !locusOf[id].holds(along) };
  }

  read(id) {
    const [track, { along, spread }] = [locusOf[id], this.places[id]];
    const [value, reach] = [track.valueAt(along), Math.min(sheet.percentile * spread, sheet.secantMm)];
    const sides = [along - reach, along + reach];
    const errors = sides.map((side) => Math.abs(track.valueAt(side) - value));
    // Past an end the scale is only guessed, and wildly where it stands still, like a square.
    const error = Math.max(...sides.map((side, at) => Math.min(errors[at], track.holds(side, 0) ? Infinity : errors[1 - at])));
    [this.values[id], this.errors[id]] = this.skipped.has(id) ? [0, 0] : [value, (error * sheet.percentile * spread) / reach];
  }

  // Take a reading to another scale. On a grid it is entered when the ruler is laid.
  handOver({ from: [id], to }) {
    if (!(locusOf[id] instanceof Track && locusOf[to] instanceof Track)) return;
    const { along, spread } = this.places[id];
    const [place, ...sides] = [0, -1, 1].map((side) =>
      locusOf[to].placeOf(entered(sheet.scales[to].keys[0], locusOf[id].valueAt(along + side * sheet.percentile * spread))));
    this.reach(to, place, Math.max(...sides.map((side) => Math.abs(side - place))) / sheet.percentile);
  }

  sum({ to }) {
    const { value, addends } = sheet.relations.find((row) => row.gives === to);
    this.values[to] = evaluate(value, this.values);
    const read = addends.filter(({ key }) => key in this.errors);
    if (read.length || to === sheet.result) {
      this.errors[to] = Math.hypot(...read.map(({ key, weight }) => evaluate(weight, this.values) * this.errors[key]));
    }
  }

  // The named region or band that the case falls in, with a band's scale and edges.
  get band() {
    const { to } = this.steps.at(-1);
    if (locusOf[to]?.regions?.length) return locusOf[to].regionAt(this.places[to].point);
    const id = Object.keys(this.places).find((scale) => sheet.scales[scale].bands);
    if (!id) return null;
    const { edges, names } = sheet.scales[id].bands;
    const at = edges.findLastIndex((edge) => edge <= this.values[id]) + 1;
    return { id, name: names[at], edges: [edges[at - 1] ?? -Infinity, edges[at] ?? Infinity] };
  }
}

// Work a case whose inputs are in their ranges, or say why the sheet cannot.
function attempt(inputs) {
  const problems = broken(sheet.conditions, inputs).map((text) => say("condition", { text }));
  if (problems.length) return { problems };
  const way = new Way(inputs);
  if (way.offScale) return { problems: [say("offScale", sheet.scales[way.offScale])] };
  return { way, problems };
}
