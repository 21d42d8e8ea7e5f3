// Vectors, quaternions (xyzw) and convex solids.

const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const subtract = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const scale = (factor, a) => [factor * a[0], factor * a[1], factor * a[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const norm = (a) => Math.sqrt(dot(a, a));
const unit = (a) => scale(1 / norm(a), a);
const mean = (points) => scale(1 / points.length, points.reduce(add));
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

const W = 3; // a quaternion's scalar part. The functions above see only its vector part.
const WORLD = { position: [0, 0, 0], orientation: [0, 0, 0, 1] };

function about(axis, angle) {
  return [...scale(Math.sin(angle / 2), axis), Math.cos(angle / 2)];
}

function compose(a, b) {
  const vector = add(add(scale(a[W], b), scale(b[W], a)), cross(a, b));
  return [...vector, a[W] * b[W] - dot(a, b)];
}

function rotate(q, vector) {
  const twice = scale(2, cross(q, vector));
  return add(add(vector, scale(q[W], twice)), cross(q, twice));
}

function transform({ position, orientation }, point) {
  return add(position, rotate(orientation, point));
}

// An upright prism from z = -1 to 1. Each face runs anticlockwise, seen from outside.
function prism(outline) {
  const count = outline.length;
  const bottom = outline.map((_, at) => at);
  const next = (at) => (at + 1) % count;
  return {
    points: [-1, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z])),
    faces: [
      [...bottom].reverse(),
      bottom.map((at) => at + count),
      ...bottom.map((at) => [at, next(at), next(at) + count, at + count]),
    ],
  };
}

function circle(count) {
  const angles = Array.from({ length: count }, (_, at) => (2 * Math.PI * at) / count);
  return angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);
}

const SQUARE = [[1, 1], [-1, 1], [-1, -1], [1, -1]];
const CYLINDER_SIDES = 28;
const PRISMS = { box: prism(SQUARE), cylinder: prism(circle(CYLINDER_SIDES)) };

// A solid of solids.py in the world: points, with faces or else with a capsule's radius.
function placeSolid(solid, pose, colour) {
  if (solid.kind === "capsule") {
    return { points: solid.ends.map((end) => transform(pose, end)), radius: solid.radius, colour };
  }
  const { points, faces } = PRISMS[solid.kind];
  const sized = points.map((point) => point.map((value, axis) => value * solid.half[axis]));
  return { points: sized.map((point) => transform(pose, transform(solid, point))), faces, colour };
}

// The convex outline of points in a plane (Andrew's monotone chain).
function hull(points) {
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const chain = (sorted) => {
    const kept = [];
    for (const point of sorted) {
      while (kept.length > 1 && !turnsLeft(kept.at(-2), kept.at(-1), point)) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.reverse())];
}
