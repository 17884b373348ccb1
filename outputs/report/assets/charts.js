// Line charts: a beam's envelopes, storey drifts and mode shapes.

const LINES = [["#0b4f8a", "none"], ["#d97a00", "7 3"], ["#555555", "2 3"]];

function ticks(low, high) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((own) => own * power >= rough);
  return range(Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6) + 1).map((i) => i * step + 0);
}

function scaleOf(values, from, to, margin) {
  let low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  const room = high > low ? margin * (high - low) : 1;
  [low, high] = [low && low - room, high + room];
  return Object.assign((value) => from + ((value - low) / (high - low)) * (to - from), { ticks: ticks(low, high) });
}

// A series has a label and points, and may have `marks`: points to write a figure at. `down` turns the y axis over.
function chart(title, series, { height = 260, xLabel = "", yLabel = "", down = false, area = false, note = "", xs = [] }) {
  const points = series.flatMap((own) => own.points), [left, right, top, bottom] = [40, 350, yLabel ? 20 : 8, height - 22];
  const x = scaleOf([0, ...xs, ...points.map((p) => p[0])], left, right, area ? 0 : 0.05);
  const y = scaleOf(points.map((p) => p[1]).concat(area ? [0] : []), ...(down ? [top, bottom] : [bottom, top]), area ? 0.16 : 0.02);
  const text = (at, level, words, anchor, kind = "") => svg("text", { x: at, y: level, "text-anchor": anchor, class: kind }, words);
  const rule = (d, own) => svg("path", { d, class: own ? "grid" : "axis" });
  const grid = [
    x.ticks.map((own) => [rule(`M${x(own)} ${top}V${bottom}`, own), text(x(own), bottom + 14, significant(own), "middle")]),
    y.ticks.map((own) => [rule(`M${left} ${y(own)}H${right}`, own), text(left - 4, y(own) + 4, significant(down ? Math.abs(own) : own), "end")]),
    text(0, 10, yLabel, "start"), text(0, bottom + 14, xLabel, "start"),
  ];
  const stroke = (i) => ({ stroke: LINES[i][0], "stroke-dasharray": LINES[i][1], "stroke-width": 1.8 });
  const drawn = series.map(({ points, marks = [] }, i) => {
    const path = points.map((p) => `${x(p[0]).toFixed(1)},${y(p[1]).toFixed(1)}`).join(" ");
    return [
      area && svg("polygon", { points: `${x(points[0][0])},${y(0)} ${path} ${x(points.at(-1)[0])},${y(0)}`, fill: LINES[i][0], opacity: 0.14 }),
      svg("polyline", { points: path, fill: "none", ...stroke(i) }),
      marks.map(([at, value]) => text(Math.min(Math.max(x(at), left + 22), right - 8), y(value) + (y(value) > y(0) ? 12 : -4), number(Math.abs(value), 1), "middle", "peak")),
    ];
  });
  const key = series.map(({ label }, i) => label && html("li", {}, svg("svg", { width: 22, height: 8 }, svg("path", { d: "M0 4H22", ...stroke(i) })), label));
  const picture = svg("svg", { viewBox: `0 0 360 ${height}`, class: "chart", role: "img", "aria-label": title }, grid, drawn);
  return html("figure", {}, html("figcaption", {}, title), picture, html("ul", { class: "legend" }, key), note && html("small", {}, note));
}

// The highest points, with room between them for their figures.
function peaks(points) {
  const found = [], length = points.at(-1)[0], size = (i) => Math.abs(points[i]?.[1] ?? 0);
  const tops = points.filter((_, i) => size(i) >= 0.05 && size(i) >= size(i - 1) && size(i) >= size(i + 1));
  for (const point of tops.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))) {
    if (found.every((other) => Math.abs(other[0] - point[0]) > length / 7)) found.push(point);
  }
  return found;
}

// Moments are drawn on the side in tension.
function envelopeCharts(member) {
  const { of, starts, rows } = DATA.envelopes;
  if (!of[member]) return [];
  const series = (label, column, sign) => {
    const points = rowsOf(starts, of[member] - 1).map((row) => [rows[4 * row], sign * rows[4 * row + column]]);
    return { label, points, marks: peaks(points) };
  };
  return html("div", { id: "envelopes" },
    chart(T.moments, [series(T.sagging, 1, 1), series(T.hogging, 2, -1)], { height: 170, down: true, area: true, xLabel: "m" }),
    chart(T.shears, [series("", 3, 1)], { height: 120, area: true, xLabel: "m", note: DATA.blocks.length ? T.no_quake : "" }));
}

function driftChart(storeys, action) {
  const steps = (value) => storeys.flatMap((own) => [[value(own[action]), own.level_m - own.height_m], [value(own[action]), own.level_m]]);
  const series = ["x", "y"].map((label) => ({ label, points: steps((own) => own.drift_mm[label]) }));
  return chart(T[action], [...series, { label: T.limit, points: steps((own) => own.drift_limit_mm) }], { yLabel: T.level });
}

function modeChart({ base, storeys }, mode, index) {
  const names = ["x", "y", T.twist], shares = ["x", "y", "torsion"].map((key, k) => `${names[k]} ${number(100 * mode.mass_share[key])} %`);
  const series = mode.shape.map((moves, k) => ({ label: names[k], points: [[0, base], ...moves.map((own, i) => [own, storeys[i].level_m])] }));
  const options = { yLabel: T.level, xs: [-1, 1], note: [T.mass, ...shares].join(" · ") };
  return chart(`${T.mode} ${index + 1} · T = ${number(mode.period_s, 2)} s`, series, options);
}

function swayCharts() {
  return DATA.blocks.flatMap((block, i) => [
    DATA.blocks.length > 1 ? html("h3", {}, `${T.block} ${i + 1}`) : "",
    html("div", { class: "charts small" },
      ["earthquake", "wind"].filter((action) => block.storeys[0]?.[action]).map((action) => driftChart(block.storeys, action)),
      block.modes.map((mode, index) => modeChart(block, mode, index))),
  ]);
}
