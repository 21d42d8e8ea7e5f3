// The 3D view and its controls.

const SCENERY_COLOUR = "#d9c7a7";
const KEY_TURNS = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
const KEY_ZOOMS = { "+": 1.15, "=": 1.15, "-": 1 / 1.15 };

class Playback {
  constructor(playback) {
    this.time = unpack(playback.time);
    this.figures = playback.figures.map((figure) => new Figure(figure));
    this.scenery = playback.scenery.map((solid) => placeSolid(solid, WORLD, SCENERY_COLOUR));
    this.canvas = find("#stage canvas");
    this.camera = new Camera(this.figures, this.time);
    this.painter = new Painter(this.canvas.getContext("2d"), this.camera, playback.strainColours);
    const gradient = (colours) => (colours[1] ? `linear-gradient(90deg, ${colours})` : colours[0]);
    find("#legend").append(...playback.legend.map((key) => legendKey(key.label, gradient(key.colours))));
    find("#playback > .note").append(playback.note);
  }

  attach(clock) {
    this.clock = clock;
    this.connectControls();
    this.connectCamera();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    clock.watch(() => this.draw());
  }

  connectControls() {
    const { clock } = this;
    const [play, scrubber, speed, time] = ["#play", "#scrubber", "#speed", "#time"].map(find);
    Object.assign(scrubber, { min: clock.start, max: clock.end });
    play.onclick = () => clock.toggle();
    scrubber.oninput = () => clock.seek(scrubber.valueAsNumber);
    speed.onchange = () => (clock.speed = Number(speed.value));
    speed.onchange(); // a browser may have restored an earlier choice
    clock.watch(() => {
      scrubber.value = clock.time;
      time.value = `${clock.time.toFixed(2)} s`;
      play.setAttribute("aria-label", clock.playing ? "Pause" : "Play");
    });
  }

  connectCamera() {
    const { canvas, camera } = this;
    const on = (type, applies, move) =>
      canvas.addEventListener(type, (event) => {
        if (!applies(event)) return;
        event.preventDefault();
        move(event);
        this.draw();
      });
    canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
    const dragging = ({ pointerId }) => canvas.hasPointerCapture(pointerId);
    on("pointermove", dragging, (event) => camera.turn(event.movementX / 130, event.movementY / 130));
    // A bare wheel scrolls the page. A pinch on a touchpad arrives with Ctrl.
    const zooming = ({ ctrlKey, metaKey }) => ctrlKey || metaKey;
    on("wheel", zooming, ({ deltaY }) => camera.magnify(Math.exp(-clamp(deltaY, -20, 20) / 120)));
    on("dblclick", () => true, () => camera.reset());
    on("keydown", ({ key }) => key in KEY_TURNS, ({ key }) => camera.turn(...KEY_TURNS[key]));
    on("keydown", (event) => event.key in KEY_ZOOMS && !zooming(event), ({ key }) => camera.magnify(KEY_ZOOMS[key]));
  }

  draw() {
    const { canvas, camera, painter } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    // Setting the size also clears it.
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    painter.context.scale(devicePixelRatio, devicePixelRatio);
    const frame = indexAt(this.time, this.clock.time);
    const figures = this.figures.map((figure) => figure.at(frame));
    camera.aim(frame, width, height);
    painter.paint({
      solids: [...this.scenery, ...figures.flatMap(({ solids }) => solids)],
      spheres: figures.flatMap(({ spheres }) => spheres),
      arrows: figures.flatMap(({ arrows }) => arrows),
    });
  }
}
