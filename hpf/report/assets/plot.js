// A plot against time. The legend and the cursor are plain elements: moving them redraws nothing.

const MARGIN = { l: 46, r: 8, t: 6, b: 22 };
const SHORTEST_RANGE = 1e-3; // [s], for a trial of one frame
const AXIS_STYLE = { gridcolor: "#edf0f4", zerolinecolor: "#cfd5de" };
const FONT_STYLE = { size: 11, color: "#626d7d" };
const CHART_CONFIG = { displayModeBar: false, showTips: false, doubleClick: false, showAxisDragHandles: false };

class TimePlot {
  // `group` is every plot of the page, this one included. `shading` is plotly's shapes.
  constructor(plot, clock, group, shading, parent) {
    this.plot = plot;
    this.clock = clock;
    this.group = group;
    this.shading = shading;
    this.time = unpack(plot.time);
    this.lines = []; // of the option that is shown
    this.traces = [];
    this.span = 0; // [px] of the time axis
    this.range = this.wholeRange();
    this.select = element("select", "", ...plot.options.map(({ name }) => new Option(name, name)));
    this.legend = element("div", "legend");
    this.chart = element("div", plot.lanes ? "chart lanes" : "chart");
    this.cursor = element("div", "cursor");
    Object.assign(this.cursor.style, { top: `${MARGIN.t}px`, bottom: `${MARGIN.b}px` });
    const frame = element("div", "frame", this.chart, this.cursor);
    parent.append(element("section", "card plot", this.heading(), this.legend, frame));
    this.show(plot.initial);
    this.listen();
  }

  heading() {
    const { title, unit, note, label } = this.plot;
    const name = element("h2", "", title, element("span", "unit", unit && `[${unit}]`));
    const heading = element("div", "heading", name, element("p", "note", note));
    if (label) heading.append(element("label", "", label, this.select));
    return heading;
  }

  listen() {
    this.select.onchange = () => {
      const linked = this.group.filter((other) => other.plot.label === this.plot.label);
      linked.forEach((other) => other.show(this.select.value));
    };
    this.chart.on("plotly_relayout", (change) => {
      if ("xaxis.range[0]" in change) this.zoomAll([...this.chart.layout.xaxis.range]);
    });
    this.chart.on("plotly_doubleclick", () => this.zoomAll(this.wholeRange()));
    // plotly swallows the pointer's release, and then sends a click if there was no drag.
    this.chart.addEventListener("click", ({ clientX }) => {
      const share = (clientX - this.chart.getBoundingClientRect().left - MARGIN.l) / this.span;
      const [from, to] = this.range;
      this.clock.seek(from + share * (to - from));
    });
    const resized = () => this.chart.clientWidth !== this.chart.layout.width;
    new ResizeObserver(() => resized() && this.draw()).observe(this.chart);
    this.clock.watch(() => this.follow());
  }

  wholeRange() {
    return [this.clock.start, Math.max(this.clock.end, this.clock.start + SHORTEST_RANGE)];
  }

  zoomAll(range) {
    for (const plot of this.group) {
      plot.range = range;
      plot.draw();
    }
  }

  show(name) {
    const option = this.plot.options.find((candidate) => candidate.name === name);
    if (!option) return;
    this.select.value = name;
    this.lines = option.lines.map((line) => ({
      ...line,
      values: unpack(line.values),
      margin: line.margin && unpack(line.margin),
      readout: element("output"),
    }));
    if (this.plot.lanes) {
      this.traces = this.lines.map((line, lane) => laneTrace(this.time, line, lane));
    } else {
      this.legend.replaceChildren(...this.lines.map(lineKey));
      this.traces = [
        ...this.lines.filter((line) => line.margin).map((line) => bandTrace(this.time, line)),
        ...this.lines.map((line) => lineTrace(this.time, line)),
        reachTrace(this.time, this.plot.reach),
      ];
    }
    this.draw();
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.chart;
    const lanes = this.plot.lanes ? laneAxis(this.lines) : {};
    const layout = {
      width,
      height,
      margin: { ...MARGIN, pad: 4, autoexpand: false },
      font: { family: getComputedStyle(document.body).fontFamily, ...FONT_STYLE },
      showlegend: false,
      hovermode: "x",
      shapes: this.shading.map((shape) => ({ ...shape })), // plotly writes into them
      xaxis: { ...AXIS_STYLE, range: [...this.range], zeroline: false, ticksuffix: " s", hoverformat: ".3f" },
      yaxis: { ...AXIS_STYLE, fixedrange: true, nticks: 6, exponentformat: "none", ...lanes },
    };
    Plotly.react(this.chart, this.traces, layout, CHART_CONFIG);
    this.span = width - MARGIN.l - MARGIN.r;
    this.follow();
  }

  follow() {
    const [from, to] = this.range;
    const share = (this.clock.time - from) / (to - from);
    this.cursor.hidden = share < 0 || share > 1;
    this.cursor.style.transform = `translateX(${MARGIN.l + share * this.span}px)`;
    const index = indexAt(this.time, this.clock.time);
    for (const { readout, values } of this.lines) readout.value = brief(values[index]);
  }
}

function lineKey({ name, colour, halo, readout }) {
  const key = legendKey(name, colour, readout);
  key.classList.toggle("halo", halo);
  return key;
}

// About three digits.
function decimalsFor(value) {
  if (Math.abs(value) < 10) return 2;
  if (Math.abs(value) < 100) return 1;
  return 0;
}

function brief(value) {
  if (Number.isNaN(value)) return "–";
  const decimals = decimalsFor(value);
  return Number(value.toFixed(decimals)).toFixed(decimals); // twice, so that "-0.00" loses its sign
}
