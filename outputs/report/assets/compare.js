// The comparison's three views, which turn together.

const camera = { viewers: [] }, roles = new Set(DATA.options.flatMap((own) => own.members.role)), hidden = new Set(["partition"]);
const views = DATA.options.map(({ name, shapes, members }) => ({
  members, viewer: new Viewer(byId(`view-${name}`), shapes, members.role.length, camera),
}));

function paint() {
  const colouring = byId("colour").value;
  for (const { members, viewer } of views) {
    const shown = (i) => i < members.role.length && !hidden.has(members.role[i]);
    viewer.paint(members.role, (i) => (shown(i) ? swatchOf(members, i, colouring) : HIDDEN));
  }
  showLegend(swatchesOf(colouring, roles));
}

if (views.some(({ members }) => !hiddenAtFirst(members).size)) hidden.clear();
roleBoxes(roles, hidden, paint);
byId("colour").onchange = paint;
byId("reset").onclick = () => views[0]?.viewer.frame(true);
paint();
byId("reset").click();
