// Triangles and edges from a sketch's prisms and meshes. A vertex is x, y, z and its owner.

function ringsOf(shapes) {
  let first = 0;
  return Array.from(shapes.ring_sizes, (size, i) => ({
    owner: shapes.ring_owners[i],
    bottom: shapes.ring_levels[2 * i],
    top: shapes.ring_levels[2 * i + 1],
    points: shapes.ring_points.subarray(2 * first, 2 * (first += size)),
  }));
}

function addPrism({ owner, bottom, top, points }, { vertices, faces, edges }) {
  const first = vertices.length / 4, size = points.length / 2;
  for (let i = 0; i < size; i++) {
    const x = points[2 * i], y = points[2 * i + 1], a = first + 2 * i, b = first + 2 * ((i + 1) % size);
    vertices.push(x, y, bottom, owner, x, y, top, owner);
    faces.push(a, b, b + 1, a, b + 1, a + 1);
    if (i && i < size - 1) faces.push(first, b, a, first + 1, a + 1, b + 1);
    edges.push(a, b, a + 1, b + 1);
    if (size < 12) edges.push(a, a + 1);
  }
}

function normalOf(points, [a, b, c]) {
  const [u, v] = [b, c].map((end) => [0, 1, 2].map((k) => points[3 * end + k] - points[3 * a + k]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const size = Math.hypot(...normal);
  return size > 1e-9 ? normal.map((part) => part / size) : null;
}

// Only creases are drawn as edges.
function addMeshes({ mesh_owners, mesh_sizes, mesh_points, triangles }, { vertices, faces, edges }) {
  const first = vertices.length / 4, count = mesh_points.length / 3;
  for (let i = 0; i < count; i++) vertices.push(mesh_points[3 * i], mesh_points[3 * i + 1], mesh_points[3 * i + 2], 0);
  let at = 0;
  mesh_sizes.forEach((size, mesh) => {
    const seen = new Map();
    for (let face = 0; face < size; face++) {
      const corners = triangles.subarray(at, (at += 3)), normal = normalOf(mesh_points, corners);
      corners.forEach((a, k) => {
        const b = corners[(k + 1) % 3], other = seen.get(b * count + a);
        vertices[4 * (first + a) + 3] = mesh_owners[mesh];
        faces.push(first + a);
        if (!normal || !other) seen.set(a * count + b, normal);
        else if (normal[0] * other[0] + normal[1] * other[1] + normal[2] * other[2] < 0.9) edges.push(first + a, first + b);
      });
    }
  });
}

function meshOf(shapes) {
  const mesh = { vertices: [], faces: [], edges: [] };
  for (const ring of ringsOf(shapes)) if (ring.top > ring.bottom) addPrism(ring, mesh);
  addMeshes(shapes, mesh);
  return { vertices: new Float32Array(mesh.vertices), faces: new Uint32Array(mesh.faces), edges: new Uint32Array(mesh.edges) };
}
