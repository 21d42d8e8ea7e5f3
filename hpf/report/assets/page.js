// Fills the page from the report that page.py put into it.

const report = JSON.parse(find("#report").textContent);

document.title = [report.title, report.subtitle].filter(Boolean).join(" · ");
find("h1").append(report.title);
find("#subtitle").append(report.subtitle);
find("#facts").append(...report.facts.map(factTile));
find("#tables").append(...report.tables.map(tableCard));

const warnings = report.warnings.map((warning) => element("li", "", warning));
find("#warnings").hidden = warnings.length === 0;
find("#warnings h2").append(warnings.length === 1 ? "Warning" : `${warnings.length} warnings`);
find("#warnings ul").append(...warnings);

// The playback may have left out the last few frames, which a plot never does.
const timed = [report.playback, ...report.panels.filter(({ kind }) => kind === "plot")];
const start = unpack(report.playback.time)[0];
const end = Math.max(...timed.map(({ time }) => unpack(time).at(-1)));
const clock = new Clock(start, end);
const playback = new Playback(report.playback, clock);

const plots = [];
for (const panel of report.panels) {
  if (panel.kind === "plot") plots.push(new TimePlot(panel, clock, plots, find("#panels")));
  else find("#panels").append(noticeCard(panel));
}
