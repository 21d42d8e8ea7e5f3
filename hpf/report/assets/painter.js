// Paints a scene from back to front on a 2D canvas, which works where WebGL does not.

const SPHERE_RADIUS = 0.021; // in sizes of the scene
const FLOOR_RADIUS = 1.5; // the same
const FLOOR_TILE = 0.5; // [m]
const RIM = circle(24);

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const shaded = (rgb, light) => `rgb(${scale(light, rgb).map(Math.round)})`;

class Painter {
  constructor(context, camera, strainColours) {
    Object.assign(this, { context, camera, strainColours: strainColours.map(channels) });
  }

  paint({ solids, spheres, arrows }) {
    const { camera } = this;
    const farFirst = (items, centre) =>
      items
        .map((item) => ({ item, distance: norm(subtract(centre(item), camera.eye)) }))
        .sort((a, b) => b.distance - a.distance)
        .map(({ item }) => item);
    this.context.lineJoin = "round";
    this.light = unit(add(add(camera.back, scale(-0.3, camera.right)), [0, 0, 0.7]));
    this.floor();
    this.shadows(solids);
    for (const solid of farFirst(solids, ({ points }) => mean(points))) {
      if (solid.faces) this.polyhedron(solid);
      else this.capsule(solid.points, solid.radius, channels(solid.colour));
    }
    // These lie inside the body, so they go on top of it.
    arrows.forEach((arrow) => this.arrow(arrow));
    farFirst(spheres, ({ centre }) => centre).forEach((sphere) => this.sphere(sphere));
  }

  outline(pixels) {
    pixels.forEach(([x, y], at) => (at ? this.context.lineTo(x, y) : this.context.moveTo(x, y)));
    this.context.closePath();
  }

  polygon(pixels, fill, stroke) {
    const { context } = this;
    context.beginPath();
    this.outline(pixels);
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: 0.8 });
    context.fill();
    context.stroke();
  }

  // Tiles that are fixed in the world, so that travel shows, and that fade with distance.
  floor() {
    const { context, camera } = this;
    const radius = FLOOR_RADIUS * camera.size;
    const tile = FLOOR_TILE * Math.ceil(camera.size / 5);
    const reach = Math.ceil(radius / tile);
    const [middleX, middleY] = camera.target.map((value) => Math.round(value / tile));
    for (let i = middleX - reach; i <= middleX + reach; i++) {
      for (let j = middleY - reach; j <= middleY + reach; j++) {
        const corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([x, y]) => scale(tile, [i + x, j + y, 0]));
        const [x, y] = subtract(mean(corners), camera.target);
        context.globalAlpha = Math.max(1 - Math.hypot(x, y) / radius, 0);
        const fill = (i + j) % 2 ? "#dde3ec" : "#e9edf3";
        this.polygon(corners.map((corner) => camera.project(corner)), fill, "#cfd6e1");
      }
    }
    context.globalAlpha = 1;
  }

  // Straight down, and as one path, so that overlaps are no darker.
  shadows(solids) {
    const { context, camera } = this;
    context.beginPath();
    for (const { points, radius } of solids) {
      const around = ([x, y]) => RIM.map(([cos, sin]) => [x + radius * cos, y + radius * sin]);
      const footprint = hull(radius ? points.flatMap(around) : points);
      this.outline(footprint.map(([x, y]) => camera.project([x, y, 0])));
    }
    context.fillStyle = "rgba(40, 55, 80, 0.14)";
    context.fill();
  }

  polyhedron({ points, faces, colour }) {
    const rgb = channels(colour);
    const pixels = points.map((point) => this.camera.project(point));
    for (const face of faces) {
      const [a, b, c] = face.map((at) => points[at]);
      const normal = unit(cross(subtract(b, a), subtract(c, b)));
      if (!(dot(normal, subtract(this.camera.eye, a)) > 0)) continue;
      const fill = shaded(rgb, 0.83 + 0.27 * dot(normal, this.light));
      this.polygon(face.map((at) => pixels[at]), fill, fill); // the stroke closes the seams
    }
    this.polygon(hull(pixels), "transparent", shaded(rgb, 0.58));
  }

  // Ever thinner and lighter strokes, which drift towards the light.
  capsule(ends, radius, rgb) {
    const { context } = this;
    const pixels = ends.map((end) => this.camera.project(end));
    const size = (radius * (pixels[0][2] + pixels[1][2])) / 2;
    const layers = clamp(Math.round(size), 4, 16);
    context.lineCap = "round";
    for (let layer = 0; layer < layers; layer++) {
      const depth = layer / layers;
      const drift = 0.33 * depth * size;
      context.lineWidth = 2 * size * (1 - depth);
      context.strokeStyle = shaded(rgb, 0.68 + 0.42 * Math.sqrt(depth * (2 - depth)));
      context.beginPath();
      context.moveTo(pixels[0][0] - drift, pixels[0][1] - drift);
      context.lineTo(pixels[1][0] - drift + 0.01, pixels[1][1] - drift); // no length, no stroke
      context.stroke();
    }
  }

  sphere({ centre, strain }) {
    const share = clamp(strain, 0, 1);
    const [relaxed, strained] = this.strainColours;
    const rgb = add(scale(1 - share, relaxed), scale(share, strained));
    this.capsule([centre, centre], SPHERE_RADIUS * this.camera.size, rgb);
  }

  arrow({ start, vector, colour, width }) {
    const [[x, y, density], tip] = [start, add(start, vector)].map((end) => this.camera.project(end));
    const length = Math.hypot(tip[0] - x, tip[1] - y);
    if (length < 3) return;
    const [cos, sin] = [(tip[0] - x) / length, (tip[1] - y) / length];
    const shaft = (width * density) / 2;
    const barb = shaft + 0.016 * density;
    const neck = Math.max(length - 2.4 * barb, 0);
    const side = [[0, shaft], [neck, shaft], [neck, barb]];
    const shape = [...side, [length, 0], ...side.map(([along, across]) => [along, -across]).reverse()];
    const pixels = shape.map(([along, across]) => [x + along * cos - across * sin, y + along * sin + across * cos]);
    this.polygon(pixels, colour, shaded(channels(colour), 0.85));
  }
}
