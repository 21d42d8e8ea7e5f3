// A camera that the user turns and zooms, about a point that travels with the figures.

const DISTANCE = 3.2; // in sizes of the scene: far enough that perspective distorts little
const FOLLOW_WINDOW = 0.6; // [s] on each side, averaged so that the view does not sway with each step
const FREE_HEIGHT = 0.7; // [m] that a base rises or sinks before the view does: stairs, not squats

class Camera {
  constructor(figures, time) {
    Object.assign(this, { figures, time });
    const first = Math.max(time.findIndex((_, at) => figures.every((one) => one.linkPoses(at))), 0);
    const points = figures.flatMap((one) => one.at(first).solids).flatMap(({ points }) => points);
    this.start = this.bases(first) ?? [0, 0, 1];
    const heights = [0, this.start[2], ...points.map((point) => point[2])];
    const reaches = points.map(([x, y]) => Math.hypot(x - this.start[0], y - this.start[1]));
    const [bottom, top] = [Math.min(...heights), Math.max(...heights)];
    const room = figures.length > 1 ? 1.3 : 1.08; // one of several may stand nearer
    this.size = Math.max(room * (top - bottom), 1.7 * Math.max(0, ...reaches), 0.2);
    this.height = (bottom + top) / 2;
    this.target = [this.start[0], this.start[1], this.height];
    const forward = rotate((figures[0].basePose(first) ?? WORLD).orientation, [1, 0, 0]);
    this.heading = Math.atan2(forward[1], forward[0]);
    this.reset();
  }

  reset() {
    Object.assign(this, { azimuth: this.heading - 0.85, elevation: 0.24, zoom: 1 });
  }

  turn(right, down) {
    this.azimuth -= right;
    this.elevation = clamp(this.elevation + down, 0, Math.PI / 2);
  }

  magnify(factor) {
    this.zoom = clamp(this.zoom * factor, 0.3, 6);
  }

  // The middle of the figures' bases. Null in a gap.
  bases(frame) {
    const poses = this.figures.map((figure) => figure.basePose(frame));
    return poses.includes(null) ? null : mean(poses.map(({ position }) => position));
  }

  // Get ready to `project` a frame onto a canvas of this size.
  aim(frame, width, height) {
    const near = [];
    const now = this.time[frame];
    for (let at = indexAt(this.time, now - FOLLOW_WINDOW); this.time[at] <= now + FOLLOW_WINDOW; at++) {
      if (this.time[at] >= now - FOLLOW_WINDOW) near.push(this.bases(at));
    }
    if (near.some(Boolean)) {
      const [x, y, z] = mean(near.filter(Boolean));
      const rise = z - this.start[2];
      this.target = [x, y, this.height + rise - clamp(rise, -FREE_HEIGHT, FREE_HEIGHT)];
    }
    const { azimuth, elevation } = this;
    const level = Math.cos(elevation);
    this.back = [level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)];
    this.right = [-Math.sin(azimuth), Math.cos(azimuth), 0];
    this.up = cross(this.back, this.right);
    this.eye = add(this.target, scale(DISTANCE * this.size, this.back));
    this.focal = 0.86 * this.zoom * DISTANCE * Math.min(width, height);
    this.middle = [width / 2, height * 0.48];
  }

  // A point's pixel, and the pixels that a metre covers there.
  project(point) {
    const offset = subtract(point, this.eye);
    const density = this.focal / Math.max(-dot(offset, this.back), 0.05 * this.size);
    const [x, y] = this.middle;
    return [x + density * dot(offset, this.right), y - density * dot(offset, this.up), density];
  }
}
