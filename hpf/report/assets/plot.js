// A plot against time. The legend and the cursor are plain elements: moving them redraws nothing.

const MARGIN = { l: 46, r: 8, t: 6, b: 22 };

class TimePlot {
  // `group` is every plot of the page, this one included.
  constructor(plot, clock, group, parent) {
    Object.assign(this, { plot, clock, group, time: unpack(plot.time) });
    this.range = this.wholeRange();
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
    const { title, unit, note, label, options } = this.plot;
    const name = element("h2", "", title, element("span", "unit", unit && `[${unit}]`));
    const heading = element("div", "heading", name, element("p", "note", note));
    this.select = element("select", "", ...options.map(({ name }) => new Option(name, name)));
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
      this.clock.seek(this.range[0] + share * (this.range[1] - this.range[0]));
    });
    const resized = () => this.chart.clientWidth !== this.chart.layout.width;
    new ResizeObserver(() => resized() && this.draw()).observe(this.chart);
    this.clock.watch(() => this.follow());
  }

  wholeRange() {
    return [this.clock.start, Math.max(this.clock.end, this.clock.start + 1e-3)];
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
    const keys = this.lines.map(({ name, colour, halo, readout }) => {
      const key = legendKey(name, colour, readout);
      key.classList.toggle("halo", halo);
      return key;
    });
    this.legend.replaceChildren(...(this.plot.lanes ? [] : keys));
    this.traces = this.plot.lanes
      ? this.lines.map((line, lane) => laneTrace(this.time, line, lane))
      : [
          ...this.lines.filter((line) => line.margin).map((line) => bandTrace(this.time, line)),
          ...this.lines.map((line) => lineTrace(this.time, line)),
          reachTrace(this.time, this.plot.reach),
        ];
    this.draw();
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.chart;
    const axis = { gridcolor: "#edf0f4", zerolinecolor: "#cfd5de" };
    const layout = {
      width,
      height,
      margin: { ...MARGIN, pad: 4, autoexpand: false },
      font: { family: getComputedStyle(document.body).fontFamily, size: 11, color: "#626d7d" },
      showlegend: false,
      hovermode: "x",
      xaxis: { ...axis, range: [...this.range], zeroline: false, ticksuffix: " s", hoverformat: ".3f" },
      yaxis: { ...axis, fixedrange: true, nticks: 6, ...(this.plot.lanes && laneAxis(this.lines)) },
    };
    const config = { displayModeBar: false, showTips: false, doubleClick: false, showAxisDragHandles: false };
    Plotly.react(this.chart, this.traces, layout, config);
    this.span = width - MARGIN.l - MARGIN.r;
    this.follow();
  }

  follow() {
    const share = (this.clock.time - this.range[0]) / (this.range[1] - this.range[0]);
    this.cursor.hidden = share < 0 || share > 1;
    this.cursor.style.transform = `translateX(${MARGIN.l + share * this.span}px)`;
    const index = indexAt(this.time, this.clock.time);
    for (const { readout, values } of this.lines) readout.value = brief(values[index]);
  }
}

function brief(value) {
  if (Number.isNaN(value)) return "–";
  const decimals = Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0;
  return Number(value.toFixed(decimals)).toFixed(decimals); // twice, so that "-0.00" loses its sign
}
