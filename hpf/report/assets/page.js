// Fills the page from the report that page.py put into it.

const report = JSON.parse(find("#report").textContent);

document.title = [report.title, report.subtitle].filter(Boolean).join(" · ");
find("h1").append(report.title);
find("#subtitle").append(report.subtitle);
find("#facts").append(...report.facts.map(factTile));
find("#tables").append(...report.tables.map(tableCard));

// The playback may have left out the last few frames, which a plot never does.
const timed = [report.playback, ...report.panels.filter(({ kind }) => kind === "plot")];
const start = unpack(report.playback.time)[0];
const end = Math.max(...timed.map(({ time }) => unpack(time).at(-1)));
const clock = new Clock(start, end);
const playback = new Playback(report.playback, clock);

const shading = report.findings.map((finding) => findingShape(finding, clock));
const plots = [];
for (const panel of report.panels) {
  if (panel.kind === "plot") plots.push(new TimePlot(panel, clock, plots, shading, find("#panels")));
  else find("#panels").append(noticeCard(panel));
}

const items = [
  ...report.findings.map((finding) => findingItem(finding, clock, plots)),
  ...report.warnings.map((warning) => element("li", "", warning)),
];
find("#warnings").hidden = items.length === 0;
find("#warnings h2").append(warningsHeading(report.findings.length, report.warnings.length));
find("#warnings ul").append(...items);
