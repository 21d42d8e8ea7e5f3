// Lines, bands and lanes in plotly's terms.

const LANE_HEIGHT = 0.7;

function lineTrace(time, { values, colour, halo }) {
  return {
    x: time,
    y: values,
    mode: "lines",
    line: { color: colour, width: halo ? 6 : 1.5 },
    opacity: halo ? 0.22 : 1,
    hovertemplate: "%{y:.4~r}<extra></extra>",
  };
}

// Nothing to see, but the axis has to make room for it.
function reachTrace(time, reach) {
  return { x: reach.map(() => time[0]), y: reach, mode: "lines", opacity: 0, hoverinfo: "skip" };
}

function bandTrace(time, { values, margin, colour }) {
  const [lower, upper] = [-1, 1].map((side) => values.map((value, at) => value + side * margin[at]));
  return areaTrace(time, lower, upper, colour, 0.22);
}

function laneTrace(time, { values, colour }, lane) {
  const upper = values.map((value) => LANE_HEIGHT * value - lane);
  return areaTrace(time, values.map(() => -lane), upper, colour, 0.6);
}

function laneAxis(lines) {
  return {
    range: [0.9 - lines.length, LANE_HEIGHT + 0.1],
    tickvals: lines.map((_, lane) => LANE_HEIGHT / 2 - lane),
    ticktext: lines.map(({ name }) => plainText(name)),
    showgrid: false,
    zeroline: false,
  };
}

// plotly reads tags, links among them, in its labels. Lanes' names are the only text that it gets.
function plainText(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

// One outline for each stretch between gaps: filling from one line to another would bridge them.
function areaTrace(time, lower, upper, colour, opacity) {
  const [x, y] = [[], []];
  const point = (at, values) => (x.push(time[at]), y.push(values[at]));
  let start = 0;
  for (let stop = 0; stop <= time.length; stop++) {
    if (Number.isFinite(lower[stop] + upper[stop])) continue;
    for (let at = start; at < stop; at++) point(at, upper);
    for (let at = stop - 1; at >= start; at--) point(at, lower);
    if (stop > start) (x.push(null), y.push(null));
    start = stop + 1;
  }
  const style = { mode: "none", fill: "toself", fillcolor: colour, opacity };
  return { x, y, ...style, hoverinfo: "skip" };
}
