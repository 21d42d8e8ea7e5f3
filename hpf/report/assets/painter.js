// Paints a scene from back to front on a 2D canvas, which works where WebGL does not.

const SPHERE_RADIUS = 0.021; // in sizes of the scene
const FLOOR_RADIUS = 1.5; // the same
const FLOOR_TILE = 0.5; // [m]
const FLOOR_STEP = 5; // [m] of the scene's size for which tiles grow by one more FLOOR_TILE
const FLOOR_COLOURS = { dark: "#dde3ec", light: "#e9edf3", seam: "#cfd6e1" };
const TILE_CORNERS = [[0, 0], [1, 0], [1, 1], [0, 1]];
const SHADOW_COLOUR = "rgba(40, 55, 80, 0.14)";
const GHOST = { fill: "rgba(195, 203, 216, 0.2)", edge: "rgba(98, 109, 125, 0.35)" };
const RIM = circle(24); // of a capsule's shadow, or its ghost
const EDGE_WIDTH = 0.8; // [px]
const LAMP = { left: 0.3, up: 0.7 }; // from the camera, for each unit towards it
// Brightness, as a factor on a colour.
const FACE_LIGHT = { ambient: 0.83, direct: 0.27, edge: 0.58 };
const CAPSULE_LIGHT = { ambient: 0.68, direct: 0.42 };
const ARROW_EDGE_LIGHT = 0.85;
const CAPSULE_LAYERS = { least: 4, most: 16 };
const HIGHLIGHT_DRIFT = 0.33; // in radii
const LEAST_STROKE = 0.01; // [px]: a line of no length is not drawn
const SHORTEST_ARROW = 3; // [px]
const BARB_OVERHANG = 0.016; // [m] beyond the shaft
const HEAD_LENGTH = 2.4; // in half widths of the head

const channels = (colour) => colour.match(/\w\w/g).map((pair) => parseInt(pair, 16));
const shaded = (rgb, light) => `rgb(${scale(light, rgb).map(Math.round)})`;

class Painter {
  constructor(context, camera, strainColours) {
    this.context = context;
    this.camera = camera;
    this.strainColours = strainColours.map(channels);
  }

  paint({ solids, spheres, arrows }) {
    const { eye, back, right } = this.camera.view;
    const farFirst = (items, centre) =>
      items
        .map((item) => ({ item, distance: norm(subtract(centre(item), eye)) }))
        .sort((a, b) => b.distance - a.distance)
        .map(({ item }) => item);
    const toLamp = unit(add(add(back, scale(-LAMP.left, right)), [0, 0, LAMP.up]));
    this.context.lineJoin = "round";
    this.floor();
    this.shadows(solids.filter(({ ghost }) => !ghost));
    for (const solid of farFirst(solids, ({ points }) => mean(points))) {
      if (solid.ghost) this.ghost(solid);
      else if (solid.faces) this.polyhedron(solid, toLamp);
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
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: EDGE_WIDTH });
    context.fill();
    context.stroke();
  }

  // Tiles that are fixed in the world, so that travel shows, and that fade with distance.
  floor() {
    const { context, camera } = this;
    const radius = FLOOR_RADIUS * camera.size;
    const tile = FLOOR_TILE * Math.ceil(camera.size / FLOOR_STEP);
    const reach = Math.ceil(radius / tile);
    const [middleX, middleY] = camera.target.map((value) => Math.round(value / tile));
    for (let i = middleX - reach; i <= middleX + reach; i++) {
      for (let j = middleY - reach; j <= middleY + reach; j++) {
        const corners = TILE_CORNERS.map(([x, y]) => scale(tile, [i + x, j + y, 0]));
        const [x, y] = subtract(mean(corners), camera.target);
        context.globalAlpha = Math.max(1 - Math.hypot(x, y) / radius, 0);
        const fill = (i + j) % 2 ? FLOOR_COLOURS.dark : FLOOR_COLOURS.light;
        this.polygon(corners.map((corner) => camera.project(corner)), fill, FLOOR_COLOURS.seam);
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
    context.fillStyle = SHADOW_COLOUR;
    context.fill();
  }

  // Only the outline, which lets what is behind show through.
  ghost({ points, radius }) {
    const around = ([x, y, density]) => RIM.map(([cos, sin]) => [x + radius * density * cos, y + radius * density * sin]);
    const pixels = points.map((point) => this.camera.project(point));
    this.polygon(hull(radius ? pixels.flatMap(around) : pixels), GHOST.fill, GHOST.edge);
  }

  polyhedron({ points, faces, colour }, toLamp) {
    const rgb = channels(colour);
    const pixels = points.map((point) => this.camera.project(point));
    for (const face of faces) {
      const [a, b, c] = face.map((at) => points[at]);
      const normal = unit(cross(subtract(b, a), subtract(c, b)));
      const facesCamera = dot(normal, subtract(this.camera.view.eye, a)) > 0;
      if (!facesCamera) continue;
      const fill = shaded(rgb, FACE_LIGHT.ambient + FACE_LIGHT.direct * dot(normal, toLamp));
      this.polygon(face.map((at) => pixels[at]), fill, fill); // the stroke closes the seams
    }
    this.polygon(hull(pixels), "transparent", shaded(rgb, FACE_LIGHT.edge));
  }

  // Ever thinner and lighter strokes, which drift towards the light.
  capsule(ends, radius, rgb) {
    const { context } = this;
    const [startX, startY, startDensity] = this.camera.project(ends[0]);
    const [endX, endY, endDensity] = this.camera.project(ends[1]);
    const size = (radius * (startDensity + endDensity)) / 2;
    const layers = clamp(Math.round(size), CAPSULE_LAYERS.least, CAPSULE_LAYERS.most);
    context.lineCap = "round";
    for (let layer = 0; layer < layers; layer++) {
      const depth = layer / layers;
      const drift = HIGHLIGHT_DRIFT * depth * size;
      const bulge = Math.sqrt(depth * (2 - depth)); // of a round section, towards the camera
      context.lineWidth = 2 * size * (1 - depth);
      context.strokeStyle = shaded(rgb, CAPSULE_LIGHT.ambient + CAPSULE_LIGHT.direct * bulge);
      context.beginPath();
      context.moveTo(startX - drift, startY - drift);
      context.lineTo(endX - drift + LEAST_STROKE, endY - drift);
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
    const [x, y, density] = this.camera.project(start);
    const [tipX, tipY] = this.camera.project(add(start, vector));
    const length = Math.hypot(tipX - x, tipY - y);
    if (length < SHORTEST_ARROW) return;
    const cos = (tipX - x) / length;
    const sin = (tipY - y) / length;
    const toPixel = ([along, across]) => [x + along * cos - across * sin, y + along * sin + across * cos];
    const pixels = arrowOutline(length, width, density).map(toPixel);
    this.polygon(pixels, colour, shaded(channels(colour), ARROW_EDGE_LIGHT));
  }
}

// In pixels along and across an arrow of `length` [px] and `width` [m].
function arrowOutline(length, width, density) {
  const shaft = (width * density) / 2;
  const barb = shaft + BARB_OVERHANG * density;
  const neck = Math.max(length - HEAD_LENGTH * barb, 0);
  const side = [[0, shaft], [neck, shaft], [neck, barb]];
  const otherSide = side.map(([along, across]) => [along, -across]).reverse();
  return [...side, [length, 0], ...otherSide];
}
