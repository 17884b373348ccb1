// The report's state, and what each control does to it.

const MEMBERS = DATA.members, COUNT = MEMBERS.id.length, EVERY = range(0, COUNT);
const LIGHTS = {
  chosen: swatch(T.chosen, "#5b1a78"), above: swatch(T.above, "#56b4e9"),
  below: swatch(T.below, "#f5d327"), found: swatch(T.found, "#cc79a7"),
};

class Flows {
  constructor({ source, target }) {
    [this.into, this.out] = [0, 1].map(() => range(0, COUNT + 1).map(() => []));
    source.forEach((from, edge) => (this.out[from].push(edge), this.into[target[edge]].push(edge)));
  }
  sources = (i) => this.into[i].map((edge) => DATA.flows.source[edge]);
  targets = (i) => this.out[i].map((edge) => DATA.flows.target[edge]).filter((own) => own < COUNT);

  reached(start, next) {
    const found = new Set([start]);
    for (const i of found) for (const other of next(i)) found.add(other);
    found.delete(start);
    return found;
  }
}

const flows = new Flows(DATA.flows), roles = new Set(MEMBERS.role), hidden = hiddenAtFirst(MEMBERS);
const viewer = new Viewer(byId("view"), DATA.shapes, COUNT + 1 + DATA.outsiders.length), plan = new Plan(flows, choose);
// `lit` gives the swatch of each thing that is picked out. While there are any, the rest is faint.
const state = { chosen: null, lit: new Map(), key: null };
const ownSwatch = (i) => swatchOf(MEMBERS, i, byId("colour").value);

function drawPlan() {
  plan.show(Number(byId("plan-storey").value), (i) => (state.lit.size ? (state.lit.get(i) ?? FAINT) : ownSwatch(i)), state.chosen);
}

function paint() {
  const storey = byId("storey").value, { lit, chosen } = state;
  viewer.paint(MEMBERS.role, (i) => {
    if (i >= COUNT) return lit.get(i) ?? HIDDEN;
    const inStorey = storey === "" || MEMBERS.storey[i] === Number(storey), shown = !hidden.has(MEMBERS.role[i]);
    // A load path runs through every storey, so the filter does not cut it.
    if (lit.has(i) && (chosen === null ? inStorey : shown || lit.get(i) !== LIGHTS.above)) return lit.get(i);
    return inStorey && shown ? (lit.size ? FAINT : ownSwatch(i)) : HIDDEN;
  }, chosen);
  showLegend(state.key ?? swatchesOf(byId("colour").value, roles));
  drawPlan();
}

function light(chosen, lit, key, sheet) {
  Object.assign(state, { chosen, lit: new Map(lit), key });
  byId("details").replaceChildren(html("div", {}, sheet));
  byId("details").scrollTop = 0;
  paint();
}

function choose(member) {
  if (member === null) return light(null, [], null, memberList(T.busiest, T.pick, EVERY, 10));
  if (member >= COUNT) return;
  const sets = { above: flows.reached(member, flows.sources), below: flows.reached(member, flows.targets), chosen: [member] };
  const lit = Object.entries(sets).flatMap(([key, own]) => Array.from(own, (i) => [i, LIGHTS[key]]));
  const counted = (key) => ({ ...LIGHTS[key], label: `${T[key]} (${number(sets[key].size)})` });
  if (!plan.membersOf(Number(byId("plan-storey").value)).includes(member)) byId("plan-storey").value = plan.storeyFor(member);
  light(member, lit, [LIGHTS.chosen, counted("above"), counted("below")], memberSheet(member, flows));
}

function jumpTo(places, own, title, advice = "") {
  const first = places.find((i) => i < COUNT);
  byId("storey").value = "";
  if (first !== undefined) byId("plan-storey").value = plan.storeyFor(first);
  light(null, places.map((i) => [i, own]), [own], memberList(title, advice, places));
  viewer.frame();
  byId("model").scrollIntoView();
}

function search(text) {
  const wanted = text.trim().toLowerCase(), exact = EVERY.filter((i) => MEMBERS.id[i].toLowerCase() === wanted);
  const like = (i) => MEMBERS.guids[i].split(" ").includes(text.trim()) || MEMBERS.name[i].toLowerCase().includes(wanted);
  const found = exact.length ? exact : EVERY.filter(like);
  if (!wanted) choose(null);
  else if (found.length === 1) (choose(found[0]), viewer.frame());
  else if (found.length) jumpTo(found, LIGHTS.chosen, text);
  else light(null, [], null, memberList(text, T.no_match, []));
}

function start() {
  const used = [...new Set(MEMBERS.storey)].sort((a, b) => a - b);
  for (const id of ["storey", "plan-storey"]) byId(id).append(...used.map((i) => html("option", { value: i }, DATA.storeys[i])));
  const floors = Array.from(DATA.panels.member, (i) => MEMBERS.storey[i]);
  byId("plan-storey").value = used.find((i) => floors.includes(i)) ?? used.at(-1);
  roleBoxes(roles, hidden, paint);
  viewer.onpick = (member) => choose(member === state.chosen ? null : member);
  byId("colour").onchange = () => choose(null);
  byId("storey").onchange = ({ target }) => {
    if (target.value) byId("plan-storey").value = target.value;
    choose(null);
    viewer.frame();
  };
  byId("plan-storey").onchange = drawPlan;
  byId("plan-in").onclick = () => ((plan.zoom = Math.min(plan.zoom * 1.5, 20)), drawPlan());
  byId("plan-out").onclick = () => ((plan.zoom = Math.max(plan.zoom / 1.5, 1)), drawPlan());
  byId("search").onkeydown = ({ key, target }) => void (key === "Enter" && search(target.value));
  byId("reset").onclick = () => {
    byId("storey").value = "";
    choose(null);
    viewer.frame(true);
  };
  document.onkeydown = ({ key }) => void (key === "Escape" && choose(null));
  document.onclick = ({ target }) => {
    const { member, finding, status } = target.dataset, own = DATA.findings[finding];
    if (member) choose(Number(member));
    if (own) jumpTo([...own.at], LIGHTS.found, own.problem, own.advice);
    if (status) jumpTo(EVERY.filter((i) => MEMBERS.status[i] === status), STATUSES[status], T[status]);
  };
  byId("sway").append(...swayCharts());
  byId("reset").click();
}

start();
