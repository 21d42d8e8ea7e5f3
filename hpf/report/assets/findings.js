// The findings: a list at the top of the page, and their spans of time in every plot.

const SPAN_COLOUR = "#f0b429";
const SPAN_OPACITY = 0.22;
const WHOLE_TRIAL_OPACITY = 0.07; // it marks no place, and should not hide those that do
const WHOLE_TRIAL = 0.99; // share of the duration
const NARROWEST_SPAN = 0.002; // the same, so that a single frame shows
const CONTEXT = 0.25; // share of a span that is shown on either side of it

function coversAll({ start_s: start, stop_s: stop }, clock) {
  return stop - start >= WHOLE_TRIAL * (clock.end - clock.start);
}

function visibleSpan({ start_s: start, stop_s: stop }, clock) {
  return [start, Math.max(stop, start + NARROWEST_SPAN * (clock.end - clock.start))];
}

function findingShape(finding, clock) {
  const [x0, x1] = visibleSpan(finding, clock);
  const opacity = coversAll(finding, clock) ? WHOLE_TRIAL_OPACITY : SPAN_OPACITY;
  const height = { yref: "paper", y0: 0, y1: 1 };
  return { type: "rect", layer: "below", x0, x1, ...height, fillcolor: SPAN_COLOUR, opacity, line: { width: 0 } };
}

// Its button leads the playback and the plots to its span.
function findingItem(finding, clock, plots) {
  const times = `${finding.start_s.toFixed(2)} to ${finding.stop_s.toFixed(2)} s`;
  const button = element("button", "", coversAll(finding, clock) ? "whole trial" : times);
  button.onclick = () => {
    const [start, stop] = visibleSpan(finding, clock);
    const margin = CONTEXT * (stop - start);
    clock.seek(start);
    plots[0]?.zoomAll([Math.max(start - margin, clock.start), Math.min(stop + margin, clock.end)]);
  };
  return element("li", "", element("code", "", finding.code), button, finding.message);
}

function warningsHeading(findings, warnings) {
  const counted = (count, noun) => count > 0 && `${count} ${noun}${count === 1 ? "" : "s"}`;
  return [counted(findings, "finding"), counted(warnings, "warning")].filter(Boolean).join(" and ");
}
