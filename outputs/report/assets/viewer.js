// A 3D view in parallel projection. Each member's colour is a texel, so restyling never touches the geometry.

const [HIDDEN, FAINT, SOLID, STRIPED] = [0, 1, 2, 3];
// Where faces coincide, as a beam's top does with its slab's, the higher rank shows.
const RANKS = { slab: 1, stair: 1, footing: 1, wall: 2, beam: 3, brace: 3, column: 4 };
const RANK_M = 0.006, PALETTE_WIDTH = 1024;
const MOST_SMOOTHED = 60000; // triangles: past this, smooth edges are too slow with no graphics card

const VERTEX_SHADER = `#version 300 es
uniform mat3 axes; uniform vec3 centre, scale; uniform sampler2D palette; uniform float lift;
in vec4 vertex; out vec3 seen; out vec4 style;
void main() {
  int owner = int(vertex.w);
  vec4 texel = texelFetch(palette, ivec2(owner % ${PALETTE_WIDTH}, owner / ${PALETTE_WIDTH}), 0);
  int code = int(texel.a * 255.0 + 0.5);
  style = vec4(texel.rgb, code % 4);
  seen = (vertex.xyz - centre) * axes;
  gl_Position = vec4((seen + vec3(0, 0, lift + float(code / 4) * ${RANK_M})) * scale, 1);
}`;
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform float lift, opacity; in vec3 seen; in vec4 style; out vec4 colour;
void main() {
  if (style.a < 1.5) { colour = vec4(0.35, 0.4, 0.47, 0.2); return; }
  if (lift > 0.0) { colour = vec4(0.6 * pow(style.rgb, vec3(2.5)), 0.75); return; }
  vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
  float light = 0.76 + 0.26 * max(dot(normal, normalize(vec3(-0.35, 0.8, 0.5))), 0.0);
  bool stripe = style.a > 2.5 && mod(gl_FragCoord.x + gl_FragCoord.y, 10.0) < 3.0;
  // Shade is bluish, so that a pale blue never turns into the grey of what was not designed.
  colour = vec4(style.rgb * pow(vec3(light), vec3(1.25, 0.9, 0.5)) * (stripe ? 0.3 : 1.0), opacity);
}`;

class Viewer {
  // Viewers that are given one camera move together.
  constructor(canvas, shapes, count, camera = { viewers: [] }) {
    Object.assign(this, { canvas, camera, mesh: meshOf(shapes), onpick() {} });
    this.styles = new Uint8Array(4 * PALETTE_WIDTH * Math.ceil((count + 1) / PALETTE_WIDTH));
    camera.viewers.push(this);
    this.gl = canvas.getContext("webgl2", { alpha: false, antialias: this.mesh.faces.length < 3 * MOST_SMOOTHED });
    if (!this.gl) return void canvas.replaceWith(html("p", { class: "caveat" }, T.no_webgl));
    this.prepare();
    this.listen();
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => (this.prepare(), this.upload()));
    new ResizeObserver(() => this.resized() && this.redraw()).observe(canvas);
  }

  prepare() {
    const gl = this.gl, program = (this.program = gl.createProgram());
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, this.mesh.vertices, gl.STATIC_DRAW);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.enable(gl.CULL_FACE);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    this.buffers = range(0, 4).map(() => gl.createBuffer());
  }

  // `styleOf` gives an owner's swatch, FAINT or HIDDEN. The owner `chosen` shows through whatever hides it.
  paint(roles, styleOf, chosen = null) {
    this.chosen = chosen;
    for (let i = 0; i < this.styles.length / 4; i++) {
      const own = styleOf(i), rgb = own.colour ? parseInt(own.colour.slice(1), 16) : 0;
      const kind = own.colour ? (own.striped ? STRIPED : SOLID) : own;
      this.styles.set([rgb >> 16, (rgb >> 8) & 255, rgb & 255, kind + 4 * (RANKS[roles[i]] ?? 0)], 4 * i);
    }
    if (this.gl) this.upload();
  }

  kindAt(vertex) {
    return this.styles[4 * this.mesh.vertices[4 * vertex + 3] + 3] % 4;
  }

  upload() {
    const gl = this.gl, { vertices, faces, edges } = this.mesh, rows = this.styles.length / 4 / PALETTE_WIDTH;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_WIDTH, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, this.styles);
    const solid = (vertex) => this.kindAt(vertex) >= SOLID;
    const through = this.chosen === null ? faces.slice(0, 0) : faces.filter((vertex) => vertices[4 * vertex + 3] === this.chosen);
    this.lists = [faces.filter(solid), edges.filter(solid), edges.filter((vertex) => this.kindAt(vertex) === FAINT), through];
    this.lists.forEach((list, i) => {
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.buffers[i]);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, list, gl.DYNAMIC_DRAW);
    });
    this.redraw();
  }

  // Right, up and towards the eye.
  get axes() {
    const { turn, tilt } = this.camera, [c, s, ct, st] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
    return [c, s, 0, -s * st, c * st, ct, s * ct, -c * ct, st];
  }

  seen(vertex, axes) {
    const v = this.mesh.vertices, centre = this.camera.centre;
    const x = v[4 * vertex] - centre[0], y = v[4 * vertex + 1] - centre[1], z = v[4 * vertex + 2] - centre[2];
    return [axes[0] * x + axes[1] * y, axes[3] * x + axes[4] * y + axes[5] * z, axes[6] * x + axes[7] * y + axes[8] * z];
  }

  // Fills the view with what is drawn solid, in this viewer and those that move with it.
  frame(fromStart = false) {
    const camera = this.camera, low = [Infinity, Infinity, Infinity], high = low.map((own) => -own);
    if (fromStart) Object.assign(camera, { turn: 0.6, tilt: 0.45, centre: [0, 0, 0], half: [10, 10], depth: 100 });
    const axes = this.axes;
    let farthest = 0;
    for (const viewer of camera.viewers) {
      for (let vertex = 0; vertex < viewer.mesh.vertices.length / 4; vertex++) {
        const at = viewer.seen(vertex, axes);
        farthest = Math.max(farthest, Math.abs(at[0]) + Math.abs(at[1]) + Math.abs(at[2]));
        if (viewer.kindAt(vertex) < SOLID) continue;
        for (let k = 0; k < 3; k++) [low[k], high[k]] = [Math.min(low[k], at[k]), Math.max(high[k], at[k])];
      }
    }
    if (low[0] > high[0]) return;
    camera.half = [0, 1].map((k) => Math.max(0.54 * (high[k] - low[k]), 4));
    camera.depth = 3 * farthest + 10;
    this.shift(low.map((own, k) => (own + high[k]) / 2));
  }

  shift([right, up, near = 0]) {
    const axes = this.axes;
    this.camera.centre = this.camera.centre.map((own, k) => own + right * axes[k] + up * axes[3 + k] + near * axes[6 + k]);
    this.camera.viewers.forEach((viewer) => viewer.redraw());
  }

  get metresPerPixel() {
    return 2 * Math.max(this.camera.half[0] / this.canvas.clientWidth, this.camera.half[1] / this.canvas.clientHeight);
  }

  redraw() {
    if (this.gl) this.waiting ??= requestAnimationFrame(() => ((this.waiting = null), this.draw()));
  }

  resized() {
    const canvas = this.canvas;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((own) => Math.round(own * devicePixelRatio));
    return (canvas.width !== width || canvas.height !== height) && Object.assign(canvas, { width, height });
  }

  draw() {
    const { gl, canvas, camera } = this, size = this.metresPerPixel, at = (name) => gl.getUniformLocation(this.program, name);
    this.resized();
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(at("axes"), false, this.axes);
    gl.uniform3fv(at("centre"), camera.centre);
    gl.uniform3f(at("scale"), 2 / size / canvas.clientWidth, 2 / size / canvas.clientHeight, -1 / camera.depth);
    this.lists.forEach((list, i) => {
      const lines = i === 1 || i === 2;
      gl[i ? "enable" : "disable"](gl.BLEND);
      gl[i < 3 ? "enable" : "disable"](gl.DEPTH_TEST);
      gl.uniform1f(at("lift"), lines ? 1.5 * size : 0);
      gl.uniform1f(at("opacity"), i ? 0.55 : 1);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.buffers[i]);
      gl.drawElements(lines ? gl.LINES : gl.TRIANGLES, list.length, gl.UNSIGNED_INT, 0);
    });
    canvas.dataset.drawn = this.lists[0].length / 3;
  }

  fromCentre(event) {
    const size = this.metresPerPixel;
    return [(event.offsetX - this.canvas.clientWidth / 2) * size, (this.canvas.clientHeight / 2 - event.offsetY) * size];
  }

  // The nearest owner under a point. A faint one counts only where no solid one is.
  pick([x, y]) {
    const { faces, vertices } = this.mesh, axes = this.axes;
    let best = { owner: null, depth: -Infinity };
    for (let i = 0; i < faces.length; i += 3) {
      const kind = this.kindAt(faces[i]);
      if (kind === HIDDEN) continue;
      const a = this.seen(faces[i], axes), b = this.seen(faces[i + 1], axes), c = this.seen(faces[i + 2], axes);
      const area = (p, q) => (p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y);
      const u = area(b, c), v = area(c, a), w = area(a, b), all = u + v + w, owner = vertices[4 * faces[i] + 3];
      if (!(Math.min(u / all, v / all, w / all) >= 0) || !all) continue;
      const depth = (u * a[2] + v * b[2] + w * c[2]) / all + (this.styles[4 * owner + 3] >> 2) * RANK_M - (kind === FAINT) * 1e5;
      if (depth > best.depth) best = { owner, depth };
    }
    return best.owner;
  }

  zoom(factor, about = [0, 0]) {
    this.camera.half = this.camera.half.map((own) => own * factor);
    this.shift(about.map((own) => own * (1 - factor)));
  }

  orbit(right, down) {
    this.camera.turn -= right / 150;
    this.camera.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.camera.tilt + down / 150));
    this.shift([0, 0]);
  }

  listen() {
    const canvas = this.canvas;
    let last = null, moved = 0;
    canvas.onpointerdown = (event) => {
      [last, moved] = [event, 0];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (event.pointerId !== last?.pointerId) return;
      const right = event.clientX - last.clientX, down = event.clientY - last.clientY, size = this.metresPerPixel;
      [last, moved] = [event, moved + Math.hypot(right, down)];
      if (event.shiftKey || event.buttons > 1) this.shift([-right * size, down * size]);
      else this.orbit(right, down);
    };
    canvas.onpointerup = (event) => {
      if (last && moved < 5 && !event.button) this.onpick(this.pick(this.fromCentre(event)));
      last = null;
    };
    canvas.onpointercancel = () => (last = null);
    canvas.oncontextmenu = (event) => event.preventDefault();
    // Until the view has been clicked, the wheel scrolls the page past it.
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.15 : 1 / 1.15, this.fromCentre(event));
    };
    canvas.onkeydown = (event) => {
      const turn = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
      const factor = { "+": 0.8, "-": 1.25 }[event.key];
      if (turn) this.orbit(...turn);
      if (factor) this.zoom(factor);
      return !(turn || factor);
    };
  }
}
