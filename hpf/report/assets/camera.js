// A camera that the user turns and zooms, about a point that travels with the figures.

const DISTANCE = 3.2; // in sizes of the scene: far enough that perspective distorts little
const FOLLOW_WINDOW = 0.6; // [s] on each side, averaged so that the view does not sway with each step
const FREE_HEIGHT = 0.7; // [m] that a base rises or sinks before the view does: stairs, not squats
const MARGIN_ALONE = 1.08; // of the scene's size over the figures' height
const MARGIN_TOGETHER = 1.3; // the same, where one of several may stand nearer
const MARGIN_SIDEWAYS = 1.7; // of the scene's size over the furthest reach from its middle
const LEAST_SIZE = 0.2; // [m]
const FIRST_VIEW = { turn: -0.85, elevation: 0.24 }; // [rad] from straight in front
const ZOOM = { least: 0.3, most: 6 };
const FILL = 0.86; // the share of the canvas that the scene covers
const MIDDLE_HEIGHT = 0.48; // of the target, as a share of the canvas from its top
const NEAREST = 0.05; // in sizes of the scene: a nearer point is drawn as if this far

// The size [m] of a scene of `points` about `middle`, floor included, and the height of its centre.
function framing(points, middle, margin) {
  const [middleX, middleY, middleZ] = middle;
  const heights = [0, middleZ, ...points.map(([, , z]) => z)];
  const reaches = points.map(([x, y]) => Math.hypot(x - middleX, y - middleY));
  const bottom = Math.min(...heights);
  const top = Math.max(...heights);
  const size = Math.max(margin * (top - bottom), MARGIN_SIDEWAYS * Math.max(0, ...reaches), LEAST_SIZE);
  return { size, height: (bottom + top) / 2 };
}

class Camera {
  constructor(figures, time) {
    this.figures = figures;
    this.time = time;
    const isWhole = (_, frame) => figures.every((figure) => figure.linkPoses(frame));
    const first = Math.max(time.findIndex(isWhole), 0);
    const solids = figures.flatMap((figure) => figure.at(first).solids);
    const points = solids.flatMap((solid) => solid.points);
    const start = this.bases(first) ?? [0, 0, 1];
    const { size, height } = framing(points, start, figures.length > 1 ? MARGIN_TOGETHER : MARGIN_ALONE);
    const [x, y, z] = start;
    this.size = size;
    this.height = height;
    this.startHeight = z;
    this.target = [x, y, height];
    const [forwardX, forwardY] = rotate((figures[0].basePose(first) ?? WORLD).orientation, [1, 0, 0]);
    this.heading = Math.atan2(forwardY, forwardX);
    this.orbit = this.firstOrbit();
    this.view = null; // set by `aim`
  }

  firstOrbit() {
    return { azimuth: this.heading + FIRST_VIEW.turn, elevation: FIRST_VIEW.elevation, zoom: 1 };
  }

  reset() {
    this.orbit = this.firstOrbit();
  }

  turn(right, down) {
    this.orbit.azimuth -= right;
    this.orbit.elevation = clamp(this.orbit.elevation + down, 0, Math.PI / 2);
  }

  magnify(factor) {
    this.orbit.zoom = clamp(this.orbit.zoom * factor, ZOOM.least, ZOOM.most);
  }

  // The middle of the figures' bases. Null in a gap.
  bases(frame) {
    const poses = this.figures.map((figure) => figure.basePose(frame));
    return poses.includes(null) ? null : mean(poses.map(({ position }) => position));
  }

  // Move the target to where the figures are around `frame`. In a gap it stays.
  follow(frame) {
    const from = this.time[frame] - FOLLOW_WINDOW;
    const to = this.time[frame] + FOLLOW_WINDOW;
    const near = [];
    for (let at = indexAt(this.time, from); this.time[at] <= to; at++) {
      if (this.time[at] >= from) near.push(this.bases(at));
    }
    if (!near.some(Boolean)) return;
    const [x, y, z] = mean(near.filter(Boolean));
    const rise = z - this.startHeight;
    this.target = [x, y, this.height + rise - clamp(rise, -FREE_HEIGHT, FREE_HEIGHT)];
  }

  // Get ready to `project` a frame onto a canvas of this size.
  aim(frame, width, height) {
    this.follow(frame);
    const { azimuth, elevation, zoom } = this.orbit;
    const level = Math.cos(elevation);
    const back = [level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)];
    const right = [-Math.sin(azimuth), Math.cos(azimuth), 0];
    this.view = {
      back,
      right,
      up: cross(back, right),
      eye: add(this.target, scale(DISTANCE * this.size, back)),
      focal: FILL * zoom * DISTANCE * Math.min(width, height),
      middle: [width / 2, height * MIDDLE_HEIGHT],
    };
  }

  // A point's pixel, and the pixels that a metre covers there.
  project(point) {
    const { back, right, up, eye, focal, middle } = this.view;
    const offset = subtract(point, eye);
    const density = focal / Math.max(-dot(offset, back), NEAREST * this.size);
    const [x, y] = middle;
    return [x + density * dot(offset, right), y - density * dot(offset, up), density];
  }
}
