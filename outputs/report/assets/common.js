// What both pages share: their data, building elements, numbers and colours.

const ARRAYS = { f4: Float32Array, u1: Uint8Array, u2: Uint16Array, u4: Uint32Array };

function unpack(value) {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(unpack);
  if ("packed" in value) {
    const text = atob(value.bytes), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new ARRAYS[value.packed](bytes.buffer);
  }
  if ("texts" in value) return Array.from(unpack(value.index), (i) => value.texts[i]);
  return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, unpack(own)]));
}

const byId = (id) => document.getElementById(id);
const DATA = unpack(JSON.parse(byId("data").textContent));
const T = DATA.labels;
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const rowsOf = (starts, i) => range(starts[i], starts[i + 1]);

// Children that are strings become text nodes, so a name is never read as markup.
function filled(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node[key] = value;
    else node.setAttribute(key, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}
const html = (name, attributes, ...children) => filled(document.createElement(name), attributes, children);
const svg = (name, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

const formats = {};
function number(value, digits = 0) {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  formats[digits] ??= new Intl.NumberFormat(document.documentElement.lang, options);
  return formats[digits].format(Math.abs(value) < 0.5 * 10 ** -digits ? 0 : value);
}
const significant = new Intl.NumberFormat(document.documentElement.lang, { maximumSignificantDigits: 4 }).format;

// No meaning rests on red against green: use runs from light to dark blue, and what fails is striped as well as orange.
const swatch = (label, colour, striped = false) => ({ label, colour, striped });
const STATUSES = {
  pass: swatch(T.pass, "#6aaed6"),
  fail: swatch(T.fail, "#f28e1c", true),
  not_designed: swatch(T.not_designed, "#8f8878"),
};
const ROLE_COLOURS = {
  slab: "#cfe3f2", beam: "#56b4e9", column: "#0b4f8a", brace: "#222222", wall: "#e69f00",
  partition: "#f3ead0", stair: "#cc79a7", footing: "#77716a", container: "#f0e442",
};
const ROLES = Object.fromEntries(Object.entries(ROLE_COLOURS).map(([key, own]) => [key, swatch(T[key], own)]));
const BANDS = [[0, 0.5, "#c9ecff"], [0.5, 0.7, "#8fcdf5"], [0.7, 0.9, "#4f9fdd"], [0.9, 1, "#2368b8"]].map(
  ([from, to, colour]) => ({ to, ...swatch(`${number(from, 1)} – ${number(to, 1)}`, colour) }));

function swatchOf(members, i, colouring) {
  if (colouring === "role") return ROLES[members.role[i]];
  if (colouring === "status" || members.status[i] !== "pass") return STATUSES[members.status[i]];
  return BANDS.find((band) => members.utilisation[i] <= band.to) ?? BANDS.at(-1);
}

function swatchesOf(colouring, roles) {
  if (colouring === "role") return Object.keys(ROLES).filter((role) => roles.has(role)).map((role) => ROLES[role]);
  return colouring === "status" ? Object.values(STATUSES) : [...BANDS, STATUSES.fail, STATUSES.not_designed];
}

const chip = (own) => html("i", { class: own.striped ? "chip striped" : "chip", style: `background-color:${own.colour}` });
const showLegend = (swatches) => byId("legend").replaceChildren(...swatches.map((own) => html("li", {}, chip(own), own.label)));

// A box to tick for each role. `hidden` is kept up to date.
function roleBoxes(roles, hidden, changed) {
  byId("roles").replaceChildren(...Object.keys(ROLES).filter((role) => roles.has(role)).map((role) => {
    const box = html("input", { type: "checkbox", value: role, onchange() {
      hidden[box.checked ? "delete" : "add"](role);
      changed();
    } });
    box.checked = !hidden.has(role);
    return html("label", {}, box, T[role]);
  }));
}

// Walls that carry nothing would hide the frame, so they start hidden unless one fails or there is little else.
function hiddenAtFirst(members) {
  const needed = members.role.some((role, i) => role === "partition" && members.status[i] === "fail");
  return new Set(needed || members.role.every((role) => role === "partition") ? [] : ["partition"]);
}
