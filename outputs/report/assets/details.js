// The side panel: one member's sheet, or a list of members.

const MOST_LISTED = 30, MOST_RATIO = 999;
const memberLink = (i) => html("button", { class: "link", "data-member": i }, DATA.members.id[i]);
const mark = (status) => html("span", { class: `badge ${status}` }, T[status]);

function tableOf(id, header, items, cells, most = MOST_LISTED) {
  if (!items.length) return "";
  const row = (own, name) => html("tr", {}, own.map((cell) => html(name, {}, cell)));
  const whole = html("div", { id }, html("table", { class: "figures" },
    header && html("thead", {}, row(header, "th")), html("tbody", {}, items.slice(0, most).map((item) => row(cells(item), "td")))));
  const onclick = () => whole.replaceWith(tableOf(id, header, items, cells, Infinity));
  return filled(whole, {}, [items.length > most && html("button", { class: "link", onclick }, `${T.more} (${number(items.length)})`)]);
}

// Those that fail come first, then the most heavily used.
function memberList(title, advice, places, most) {
  const { id, role, size, storey, status, utilisation } = DATA.members, use = (i) => utilisation[i] || 0;
  const members = places.filter((i) => i < id.length).sort((a, b) => use(b) - use(a));
  const cells = (i) => [
    [memberLink(i), ` ${T[role[i]]}`, html("small", {}, `${size[i]} · ${DATA.storeys[storey[i]]}`)],
    [status[i] !== "pass" && mark(status[i]), !Number.isNaN(utilisation[i]) && ` ${number(utilisation[i], 2)}`],
  ];
  return [
    html("h2", {}, title), html("p", {}, advice), tableOf("listed", ["", T.utilisation], members, cells, most),
    tableOf("outsiders", [T.outsiders], places.filter((i) => i > id.length), (i) => [DATA.outsiders[i - id.length - 1]]),
  ];
}

function flowTable(id, title, edges, ends) {
  const { G, Q } = DATA.flows, { role } = DATA.members;
  const end = (i) => (i < role.length ? [memberLink(i), ` ${T[role[i]]}`] : T.ground);
  const cells = (edge) => [end(ends[edge]), number(G[edge], 1), number(Q[edge], 1)];
  return tableOf(id, [title, "G (kN)", "Q (kN)"], [...edges].sort((a, b) => G[b] - G[a]), cells, 8);
}

function checkTable(member) {
  const { starts, name, where, clause, unit, demand, limit, detailing, broken } = DATA.checks, fails = new Set(broken);
  const ratio = (i) => Math.min(Math.max(demand[i] / Math.max(limit[i], 0) || 0, 0), MOST_RATIO);
  const idle = (i) => detailing[i] && !fails.has(i);
  const rows = rowsOf(starts, member).sort((a, b) => idle(a) - idle(b) || ratio(b) - ratio(a));
  return tableOf("checks", [T.checks, T.demand, T.limit, T.ratio], rows, (i) => [
    [name[i], html("small", {}, [where[i], clause[i], detailing[i] && T.detailing].filter(Boolean).join(" · "))],
    significant(demand[i]), [significant(limit[i]), html("small", {}, unit[i])],
    [number(ratio(i), 2), fails.has(i) && html("small", {}, mark("fail"))],
  ], 6);
}

function barTable(member) {
  const { starts, role, shape, spacing, count, diameter_mm, length_m, kg_per_m } = DATA.bars;
  return tableOf("bars", [T.bars, T.count, T.cut, "kg"], rowsOf(starts, member), (i) => [
    [`${DATA.members.id[member]}-${i - starts[member] + 1}`, html("small", {}, [role[i], shape[i], spacing[i]].filter(Boolean).join(" · "))],
    `${count[i]} Ø${diameter_mm[i]}`, number(length_m[i], 2), number(count[i] * length_m[i] * kg_per_m[diameter_mm[i]], 1),
  ], 8);
}

function memberSheet(i, flows) {
  const m = DATA.members, paragraph = (text, kind = "") => text && html("p", { class: kind }, text);
  const values = rowsOf(m.value_starts, i).map((row) => [m.symbols[row], "=", significant(m.values[row]), m.units[row]].join("\xa0").trim());
  const figures = m.figures.filter((own) => own.values[i]);
  return [
    html("h2", {}, `${m.id[i]} · ${T[m.role[i]]} `, mark(m.status[i])),
    paragraph([m.size[i], m.material[i], DATA.storeys[m.storey[i]], m.proposed[i] && T.proposed].filter(Boolean).join(" · ")),
    html("small", {}, `${m.name[i]} ${m.guids[i]}`),
    paragraph(m.reason[i], "caveat"), paragraph(DATA.flows.stranded.includes(i) && T.stranded, "caveat"),
    !Number.isNaN(m.utilisation[i]) && html("p", {}, `${T.utilisation} `, html("b", {}, number(m.utilisation[i], 2)), html("small", {}, m.method[i])),
    envelopeCharts(i),
    checkTable(i),
    m.formula[i] && html("p", { class: "formula" }, html("small", {}, T.governs), m.formula[i], html("small", {}, values.join(" ; "))),
    tableOf("forces", null, figures, (own) => [own.label, number(own.values[i], own.digits)]),
    flowTable("carries", T.carries, flows.into[i], DATA.flows.source),
    flowTable("passes", T.passes_to, flows.out[i], DATA.flows.target),
    barTable(i),
  ];
}
