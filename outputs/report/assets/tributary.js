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

// Clips a convex cell to the points nearer to `site` than to `other`. A corner's third entry is what lies past its edge.
function nearerPart(cell, site, other) {
  const dx = other.x - site.x, dy = other.y - site.y, middle = (dx * (other.x + site.x) + dy * (other.y + site.y)) / 2;
  const past = cell.map((p) => p[0] * dx + p[1] * dy - middle), kept = [];
  if (past.every((own) => own <= 0)) return cell;
  cell.forEach((p, i) => {
    const j = (i + 1) % cell.length, q = cell[j], t = past[i] / (past[i] - past[j]);
    if (past[i] <= 0) kept.push(p);
    if (past[i] <= 0 !== past[j] <= 0) kept.push([p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]), past[i] <= 0 ? other.target : p[2]]);
  });
  return kept;
}

// Points along the supports, laid from both ends so that two which meet square part at exactly 45°.
function sitesOf(panel) {
  const { starts, lines, target } = DATA.panels, rows = rowsOf(starts, panel), sites = [];
  const lengthOf = (i) => Math.hypot(lines[4 * i + 2] - lines[4 * i], lines[4 * i + 3] - lines[4 * i + 1]);
  const step = Math.max(rows.reduce((sum, i) => sum + lengthOf(i), 0) / 500, 0.2);
  for (const i of rows) {
    const [x0, y0, x1, y1] = lines.subarray(4 * i, 4 * i + 4), length = lengthOf(i), shares = [0.5];
    for (let along = step / 2; along < length / 2; along += step) shares.push(along / length, 1 - along / length);
    for (const t of shares) sites.push({ x: x0 + t * (x1 - x0), y: y0 + t * (y1 - y0), target: target[i] });
  }
  return sites;
}

// Voronoi cells within a panel's bounds: the area of each support, and the lines between them, as paths.
function tributaries(panel, [x0, y0, x1, y1]) {
  const sites = sitesOf(panel), areas = new Map(), point = (p) => `${p[0].toFixed(3)} ${(-p[1]).toFixed(3)}`;
  let borders = "";
  for (const site of sites) {
    let cell = [[x0, y0, -1], [x1, y0, -1], [x1, y1, -1], [x0, y1, -1]];
    for (const other of sites) if (other !== site) cell = nearerPart(cell, site, other);
    if (!cell.length) continue;
    areas.set(site.target, `${areas.get(site.target) ?? ""}M${cell.map(point).join("L")}Z`);
    cell.forEach((p, i) => {
      if (p[2] > site.target) borders += `M${point(p)}L${point(cell[(i + 1) % cell.length])}`;
    });
  }
  return { areas, borders };
}
