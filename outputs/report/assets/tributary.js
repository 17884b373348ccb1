// The takedown sends each part of a panel to the nearest of the supports that it sheds to. This draws that rule.

function nearestSupport(panel, x, y) {
  const { starts, lines, target } = DATA.panels;
  let least = Infinity, found = null;
  for (let i = starts[panel]; i < starts[panel + 1]; i++) {
    const x0 = lines[4 * i], y0 = lines[4 * i + 1], dx = lines[4 * i + 2] - x0, dy = lines[4 * i + 3] - y0;
    const along = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0), 1);
    const px = x0 + along * dx, py = y0 + along * dy, distance = (px - x) ** 2 + (py - y) ** 2;
    if (distance < least - 1e-9) [least, found] = [distance, { target: target[i], at: [px, py] }];
  }
  return found;
}

// A site is a target with a measure of distance, a·x + b·y + c, in which the least is the nearest.
// This clips a convex cell to where `site` beats `other`. A corner's third entry is the target past its edge.
function nearerPart(cell, site, other) {
  const a = site.a - other.a, b = site.b - other.b, c = site.c - other.c, kept = [];
  let cut = false;
  for (let i = 0; i < cell.length && !cut; i++) cut = a * cell[i][0] + b * cell[i][1] + c > 0;
  if (!cut) return cell;
  for (let i = 0; i < cell.length; i++) {
    const p = cell[i], q = cell[(i + 1) % cell.length], here = a * p[0] + b * p[1] + c, next = a * q[0] + b * q[1] + c;
    const t = here / (here - next);
    if (here <= 0) kept.push(p);
    if (here <= 0 !== next <= 0) kept.push([p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]), here <= 0 ? other.target : p[2]]);
  }
  return kept;
}

// A support that runs along the whole of a panel's edge is one site, and exact. Any other gives null.
function wholeSide({ x0, y0, x1, y1, length, target }, corners) {
  const dx = (x1 - x0) / length, dy = (y1 - y0) / length, slack = 0.4;
  const beside = corners.every(([x, y]) => Math.abs((x - x0) * dx + (y - y0) * dy - length / 2) < length / 2 + slack);
  const side = [1, -1].find((sign) => corners.every(([x, y]) => sign * ((y - y0) * dx - (x - x0) * dy) > -slack));
  return beside && side ? { a: -side * dy, b: side * dx, c: side * (x0 * dy - y0 * dx), target } : null;
}

// Points along a support, laid from both ends so that two which meet square part at 45°.
function pointsAlong({ x0, y0, x1, y1, length, target }, step) {
  const half = range(0, Math.floor(length / step / 2)).map((i) => ((i + 0.5) * step) / length);
  return [...half, 0.5, ...half.map((t) => 1 - t).reverse()].map((t) => {
    const x = x0 + t * (x1 - x0), y = y0 + t * (y1 - y0);
    return { a: -2 * x, b: -2 * y, c: x * x + y * y, target };
  });
}

function sitesOf(panel, corners) {
  const { starts, lines, target } = DATA.panels;
  const supports = rowsOf(starts, panel).map((i) => {
    const [x0, y0, x1, y1] = lines.subarray(4 * i, 4 * i + 4);
    return { x0, y0, x1, y1, length: Math.hypot(x1 - x0, y1 - y0), target: target[i] };
  });
  const sides = supports.map((own) => wholeSide(own, corners));
  const inLine = (p, q) => p !== q && p.a * q.a + p.b * q.b > 0.99;
  if (sides.every(Boolean) && !sides.some((p) => sides.some((q) => inLine(p, q)))) return sides;
  const step = Math.max(supports.reduce((sum, own) => sum + own.length, 0) / 300, 0.25);
  return supports.flatMap((own) => pointsAlong(own, step));
}

// Voronoi cells within a panel's bounds: the area of each support, and the lines between them, as paths.
function tributaries(panel, [x0, y0, x1, y1]) {
  const whole = [[x0, y0, -1], [x1, y0, -1], [x1, y1, -1], [x0, y1, -1]], sites = sitesOf(panel, whole);
  const areas = new Map(), point = (p) => `${p[0].toFixed(3)} ${(-p[1]).toFixed(3)}`;
  let borders = "";
  sites.forEach((site, i) => {
    let cell = whole;
    // Its neighbours come first, since they cut the most.
    for (let k = 1; k < sites.length; k++) cell = nearerPart(cell, site, sites.at((i + (k % 2 ? (k + 1) / 2 : -k / 2)) % sites.length));
    if (cell.length) areas.set(site.target, `${areas.get(site.target) ?? ""}M${cell.map(point).join("L")}Z`);
    cell.forEach((p, k) => {
      if (p[2] > site.target) borders += `M${point(p)}L${point(cell[(k + 1) % cell.length])}`;
    });
  });
  return { areas, borders };
}
