// The plan's data, and the small parts from which the page is built.
// Text reaches the page only as text nodes, so nothing in the data can become markup.

const { asOf, currency, lists } = JSON.parse(document.getElementById("plan").textContent);
const DAY = 86400000;

// The charts are much of the page's weight, so they are read when the first is opened.
let charts;
function chartOf(list, row) {
  charts ??= JSON.parse(document.getElementById("charts").textContent);
  return charts[list][plan[list].indexOf(row)];
}

const plan = Object.fromEntries(Object.entries(lists).map(([name, list]) => [
  name,
  list.data.map((cells) => {
    const row = {};
    list.columns.forEach((column, index) => (row[column] = cells[index]));
    return row;
  }),
]));

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

function groupBy(rows, key) {
  const groups = new Map();
  for (const row of rows) (groups.get(key(row)) ?? groups.set(key(row), []).get(key(row))).push(row);
  return groups;
}

const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const orDash = (format) => (value) => (value === null ? "–" : format(value));
const numbers = (options) => orDash(new Intl.NumberFormat("en", options).format);
const amount = numbers({ maximumFractionDigits: 3 });
const cents = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const price = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 6 });
const money = orDash((value) => `${currency}${/\p{L}$/u.test(currency) ? " " : ""}${cents(value)}`);
const tenths = numbers({ style: "percent", maximumFractionDigits: 1 });
const percent = numbers({ style: "percent" });
const roughly = (value) =>
  amount(value && (Math.abs(value) >= 100 ? Math.round(value) : +value.toPrecision(3)));
const several = (count, noun) => `${amount(count)} ${noun}${count === 1 ? "" : "s"}`;
const words = (name) => name?.replaceAll("_", " ");

const dayOf = (date) => (Date.parse(date) - Date.parse(asOf)) / DAY;
const dates = (parts) => new Intl.DateTimeFormat("en-GB", { ...parts, timeZone: "UTC" });
const dateAt = (day, format) => format.format(Date.parse(asOf) + day * DAY);
const [NEAR, FAR] = [{ weekday: "short" }, { year: "numeric" }]
  .map((detail) => dates({ ...detail, day: "numeric", month: "short" }));
const when = orDash((date) => {
  const day = dayOf(date);
  const inFull = dateAt(day, Math.abs(day) > 180 ? FAR : NEAR).replace(",", "");
  return ["Today", "Tomorrow"][day] ?? inFull;
});

const tag = (text, tone = "") => html("span", { class: `tag ${tone}` }, text);
const riskTag = (risk) => risk !== null &&
  tag(percent(risk), risk >= 0.5 ? "danger" : risk >= 0.15 ? "warning" : "calm");
const load = (visit) => visit.quantity === null ? "–" : `${roughly(visit.quantity)} ${visit.unit ?? ""}`;
