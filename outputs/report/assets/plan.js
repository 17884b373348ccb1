// A storey in plan, with its tributary areas and span directions. The y axis is turned over for SVG.

const UPRIGHTS = new Set(["column", "wall", "partition", "brace"]);
const LAYERS = ["footing", "slab", "stair", "container", "partition", "brace", "beam", "wall", "column"];

// The middle and length of the longest stretch of a beam, along axis `k`, that no column or other beam meets.
function widestGap(box, k, others) {
  const meets = others.filter((own) => own[2 + k] - own[k] < 1 && [0, 1].every((j) => own[j] < box[2 + j] + 0.1 && own[2 + j] > box[j] - 0.1));
  const stops = [box[k], box[2 + k], ...meets.map((own) => (own[k] + own[2 + k]) / 2)].sort((a, b) => a - b);
  return stops.slice(1).map((own, i) => [(own + stops[i]) / 2, own - stops[i] - 0.4]).reduce((a, b) => (b[1] > a[1] + 0.3 ? b : a));
}

class Plan {
  constructor(flows, onpick) {
    Object.assign(this, { flows, onpick, zoom: 1, rings: DATA.members.id.map(() => []), shed: new Map() });
    for (const ring of ringsOf(DATA.shapes)) this.rings[ring.owner]?.push(ring.points);
    this.panels = new Map(Array.from(DATA.panels.member, (member, panel) => [member, panel]));
  }

  // A floor with what it rests on. Where no floor is suspended, the storey's own uprights are drawn too.
  membersOf(storey) {
    const { role, storey: storeys } = DATA.members, own = range(0, role.length).filter((i) => storeys[i] === storey);
    const floor = own.filter((i) => !UPRIGHTS.has(role[i]));
    const under = floor.flatMap((i) => this.flows.targets(i)).filter((i) => UPRIGHTS.has(role[i]));
    const walls = range(0, role.length).filter((i) => storeys[i] === storey - 1 && role[i] === "wall");
    const shown = [...new Set([...floor, ...(floor.some((i) => this.panels.has(i)) ? walls : own), ...under])];
    return shown.filter((i) => this.rings[i].length).sort((a, b) => LAYERS.indexOf(role[a]) - LAYERS.indexOf(role[b]));
  }

  // An upright is best seen under the floor that it carries.
  storeyFor(member) {
    const { role, storey } = DATA.members;
    const carried = UPRIGHTS.has(role[member]) ? this.flows.sources(member).find((i) => !UPRIGHTS.has(role[i])) : member;
    return storey[carried ?? member];
  }

  bounds(members) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const ring of members.flatMap((i) => this.rings[i])) {
      for (let k = 0; k < ring.length; k++) {
        box[k % 2] = Math.min(box[k % 2], ring[k]);
        box[2 + (k % 2)] = Math.max(box[2 + (k % 2)], ring[k]);
      }
    }
    return box;
  }

  // Some outlines hold holes. A footing's necks are not holes, so only its first ring is drawn.
  outline(member) {
    const rings = DATA.members.role[member] === "footing" && DATA.members.proposed[member] ? this.rings[member].slice(0, 1) : this.rings[member];
    return rings.map((ring) => `M${Array.from(ring, (own, k) => (k % 2 ? -own : own).toFixed(3)).join(" ")}Z`).join("");
  }

  spans(member, x, y, reach) {
    const panel = this.panels.get(member), { overhangs, way_starts, ways } = DATA.panels;
    const arrow = (dx, dy, both) => {
      const head = (s) => `M${x + s * (0.65 * dx - 0.2 * dy)} ${-y - s * (0.65 * dy + 0.2 * dx)}L${x + s * dx} ${-y - s * dy}L${x + s * (0.65 * dx + 0.2 * dy)} ${-y - s * (0.65 * dy - 0.2 * dx)}`;
      return svg("path", { class: "span", d: `M${x - dx} ${dy - y}L${x + dx} ${-y - dy}${head(1)}${both ? head(-1) : ""}` });
    };
    if (!overhangs[panel]) return rowsOf(way_starts, panel).map((i) => arrow(reach * ways[2 * i], reach * ways[2 * i + 1], true));
    const [x0, y0] = nearestSupport(panel, x, y).at, size = Math.hypot(x - x0, y - y0) || 1;
    return arrow((reach * (x - x0)) / size, (reach * (y - y0)) / size, false);
  }

  shedding(member, chosen) {
    if (!this.shed.has(member)) this.shed.set(member, tributaries(this.panels.get(member), this.bounds([member])));
    const { areas, borders } = this.shed.get(member);
    return [
      svg("clipPath", { id: `clip-${member}` }, svg("path", { d: this.outline(member), "clip-rule": "evenodd" })),
      svg("g", { "clip-path": `url(#clip-${member})` },
        areas.has(chosen) && svg("path", { class: "tributary", d: areas.get(chosen) }), svg("path", { class: "border", d: borders })),
    ];
  }

  claim(x, y, wide, deep) {
    const clashes = (own) => 2 * Math.abs(own.x - x) < own.wide + wide && 2 * Math.abs(own.y - y) < own.deep + deep;
    return !this.written.some(clashes) && this.written.push({ x, y, wide, deep });
  }

  // A mark is written only where it has room. The plan's zoom makes more.
  notes(member, shape, letter, crossing) {
    const { id, role } = DATA.members, [x0, y0, x1, y1] = this.bounds([member]), width = 0.62 * letter * id[member].length;
    const [x, y, wide, deep] = [(x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0], reach = Math.min(0.28 * Math.min(wide, deep), 0.7);
    const text = (at, level, turn = 0) => this.claim(at, level, ...(turn ? [letter, width] : [width, letter]))
      && svg("text", { transform: `translate(${at} ${-level}) rotate(${turn}) scale(${letter / 10})` }, id[member]);
    const inside = [[0, 0], [-1, -1], [1, 1], [-1, 1], [1, -1]].map(([u, v]) => [x + 0.3 * u * wide, y + 0.3 * v * deep])
      .find(([u, v]) => shape.isPointInFill(new DOMPoint(u, -v)));
    if (role[member] === "column") return letter < 0.4 && text(x1 + width / 2, y1 + 0.7 * letter);
    if (!inside) return [];
    if (role[member] === "beam") {
      const [at, room] = widestGap([x0, y0, x1, y1], +(deep > wide), crossing);
      const beside = (side) => (deep > wide ? text(x - side * (wide / 2 + 0.6 * letter), at, -90) : text(at, y + side * (deep / 2 + 0.6 * letter)));
      return room > width && Math.min(wide, deep) < 1 && (beside(1) || beside(-1));
    }
    if (UPRIGHTS.has(role[member])) return [];
    const spans = this.panels.has(member), drop = spans * (reach + 0.7 * letter);
    if (spans) this.claim(...inside, 2 * reach, 2 * reach);
    return [spans && this.spans(member, ...inside, reach), wide > width && deep / 2 > drop + letter && text(inside[0], inside[1] - drop)];
  }

  show(storey, swatchFor, chosen) {
    const { id, role, size } = DATA.members, holder = byId("plan"), members = this.membersOf(storey);
    if (!members.length) return holder.replaceChildren();
    const [x0, y0, x1, y1] = this.bounds(members), margin = Math.max(1.5, (x1 - x0) / 30, (y1 - y0) / 25);
    const wide = x1 - x0 + 2 * margin, deep = y1 - y0 + 2 * margin;
    const scale = this.zoom * Math.min((holder.clientWidth - 20) / wide, 600 / deep), letter = 10 / scale;
    const stripes = svg("pattern", { id: "stripes", width: 0.8 * letter, height: 1, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      svg("rect", { width: 1, height: 1, fill: STATUSES.fail.colour }), svg("rect", { width: 0.2 * letter, height: 1, fill: "#492b08" }));
    const shapes = members.map((i) => {
      const own = swatchFor(i), fill = own.striped ? "url(#stripes)" : (own.colour ?? "#f3f4f6");
      return svg("path", { d: this.outline(i), fill, class: `member ${role[i]}`, "data-id": id[i], onclick: () => this.onpick(i) },
        svg("title", {}, `${id[i]} · ${size[i]}`));
    });
    const layers = members.map((i, k) => [shapes[k], this.panels.has(i) && this.shedding(i, chosen)]);
    const metres = ticks(0, wide / 2)[1];
    const ruler = [svg("path", { class: "span", d: `M${x0} ${0.45 * margin - y0}v${0.4 * letter}h${metres}v${-0.4 * letter}` }),
      svg("text", { transform: `translate(${x0 + metres + 2 * letter} ${0.55 * margin - y0}) scale(${letter / 10})` }, `${significant(metres)} m`)];
    const box = { viewBox: `${x0 - margin} ${-y1 - margin} ${wide} ${deep}`, width: wide * scale, height: deep * scale };
    const picture = svg("svg", box, stripes, layers, ruler), { scrollLeft, scrollTop } = holder;
    const crossing = members.filter((i) => role[i] === "column" || role[i] === "beam").map((i) => this.bounds([i]));
    this.written = [];
    holder.replaceChildren(picture);
    filled(picture, {}, members.map((i, k) => this.notes(i, shapes[k], letter, crossing)));
    holder.scrollTo(scrollLeft, scrollTop);
  }
}
