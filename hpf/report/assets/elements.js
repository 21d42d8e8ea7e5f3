// Building the document. A string always becomes a text node, so it cannot be markup.

const find = (selector) => document.querySelector(selector);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function legendKey(label, background, ...extras) {
  const swatch = element("i");
  swatch.style.background = background;
  return element("span", "key", swatch, label, ...extras);
}

function factTile({ label, value, detail }) {
  const parts = [element("dt", "", label), element("dd", "value", value)];
  return element("div", "", ...parts, element("dd", "note", detail));
}

function noticeCard({ title, text }) {
  return element("section", "card notice", element("h2", "", title), element("p", "", text));
}

function tableCard({ title, note, folded, header, numeric, rows }) {
  const tableRow = (tag, cells) =>
    element("tr", "", ...cells.map((cell, at) => element(tag, numeric[at] && "numeric", cell)));
  const table = element(
    "table",
    "",
    element("thead", "", tableRow("th", header)),
    element("tbody", "", ...rows.map((cells) => tableRow("td", cells))),
  );
  const heading = [element("summary", "", title), element("p", "note", note)];
  const card = element("details", "card", ...heading, table);
  card.open = !folded;
  return card;
}
