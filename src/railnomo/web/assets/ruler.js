// Laying the ruler on the recovered scales: the browser's counterpart of chart/track.py and
// chart/ruler.py. Points are [x, y] in mm on the sheet.

const sheet = JSON.parse(document.getElementById("sheet-data").textContent);

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];

function between(x, xs, ys, bendAt) {
  if (xs.length === 1) return ys[0];
  let at = 0;
  while (at < xs.length - 2 && xs[at + 1] <= x) at += 1;
  const share = (x - xs[at]) / (xs[at + 1] - xs[at]);
  const [bend, inside] = [bendAt(at), clamp(share, 0, 1)];
  const beyond = (share - inside) * (share < 0 ? bend : 1 / bend);
  return ys[at] + ((bend * inside) / (1 + (bend - 1) * inside) + beyond) * (ys[at + 1] - ys[at]);
}

function placeOf(track, value) {
  const along = between(value, track.values, track.along, (at) => track.bends[at]);
  return track.openEnded ? Math.min(along, track.along.at(-1)) : along;
}

const valueAt = (track, along) =>
  between(along, track.along, track.values, (at) => 1 / track.bends[at]);
const pointAt = (track, along) => track.start.map((it, axis) => it + along * track.direction[axis]);
const alongTo = (track, point) => dot(minus(point, track.start), track.direction);

function holds(track, along) {
  const [start, end] = track.values.length > 1 ? [track.along[0], track.along.at(-1)] : [0, track.length];
  return along >= start - sheet.edgeMm && along <= end + sheet.edgeMm;
}

const trackOf = (id, kind) => (kind === "fine" && sheet.scales[id].fine) || sheet.scales[id].track;

// The value of `read` at a place, and its larger departure when that place is out by its error.
function withError({ along, variance }, read) {
  const error = sheet.percentile * Math.sqrt(variance);
  const value = read(along);
  return [value, Math.max(...[-error, error].map((it) => Math.abs(read(along + it) - value)))];
}

function crossing(track, sources) {
  const [first, second] = sources.map((it) => it.point);
  const ruler = minus(second, first);
  const along = cross(minus(first, track.start), ruler) / cross(track.direction, ruler);
  let spread = sheet.handMm ** 2 * dot(ruler, ruler);
  sources.forEach((source, index) => {
    const lever = cross(source.track.direction, minus(pointAt(track, along), index ? first : second));
    spread += lever ** 2 * (source.variance + sheet.handMm ** 2);
  });
  return [along, spread / cross(track.direction, ruler) ** 2];
}

// Follow the steps one way: "plain", "shortcut", or "fine" for the shaded sides.
function walk(values, kind) {
  const steps = sheet.steps.filter((it) => kind !== "shortcut" || sheet.shortcut.targets.includes(it.to));
  const places = {};
  const put = (id, along, variance, value) => {
    const track = trackOf(id, kind);
    places[id] = { track, along, variance, value, point: pointAt(track, along) };
  };
  for (const step of steps) {
    for (const id of step.from.filter((it) => !places[it])) {
      const value = values[sheet.scales[id].variable];
      put(id, placeOf(trackOf(id, kind), value), 0, value);
    }
    const [track, sources] = [trackOf(step.to, kind), step.from.map((id) => places[id])];
    if (step.kind === "ruler") {
      const [along, variance] = crossing(track, sources);
      put(step.to, along, variance, track.values.length ? valueAt(track, along) : null);
    } else {
      const [along, error] = withError(sources[0], (it) => placeOf(track, valueAt(sources[0].track, it)));
      put(step.to, along, (error / sheet.percentile) ** 2, sources[0].value);
    }
  }
  const last = places[steps.at(-1).to];
  const [reading, handError] = withError(last, (it) => valueAt(last.track, it));
  const offScale = Object.keys(places).find((id) => !holds(places[id].track, places[id].along));
  return { kind, steps, places, reading, handError, offScale };
}

function wayFor(values, allowFine) {
  if (sheet.shortcut && evaluate(sheet.shortcut.test, values)) return walk(values, "shortcut");
  const fine = allowFine && Object.values(sheet.scales).some((it) => it.fine) && walk(values, "fine");
  return fine && !fine.offScale ? fine : walk(values, "plain");
}

// The band that a case falls in, on a sheet with a banded scale.
function bandOf(way) {
  const id = Object.keys(way.places).findLast((it) => sheet.scales[it].bands);
  if (!id) return null;
  const { bands } = sheet.scales[id];
  const at = Math.max(bands.findLastIndex(([from]) => from <= way.places[id].value), 0);
  return { id, name: bands[at][1], from: bands[at][0], to: bands[at + 1]?.[0] ?? Infinity };
}
