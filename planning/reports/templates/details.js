// The dialog that shows one item or site.

const dialog = document.querySelector("dialog");
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());

const stockKey = (id, location) => JSON.stringify([id, location]);
const items = new Map(plan.items.map((item) => [stockKey(item.item_id, item.location_id), item]));
const sites = new Map(plan.visits.map((visit) => [visit.site_id, visit]));

// The function that opens a row's item or site, if the page holds it.
function opener(row) {
  if (row.rule || row.job === "data") return null;
  const site = sites.get(row.job === "dispatch" ? row.subject_id : row.site_id);
  const item = items.get(stockKey(row.item_id ?? row.subject_id, row.location_id));
  return site ? () => openSite(site) : item && (() => openItem(item));
}

function openDialog({ id, title, subtitle, reasons, alerts, facts, charts }) {
  const close = html("button", { "aria-label": "Close", click: () => dialog.close() }, "×");
  const heading = html("h2", { id: "subject" }, title);
  const about = html("p", { class: "muted" }, subtitle.filter(Boolean).join(" · "));
  const article = html(
    "article",
    {},
    html("header", {}, html("div", {}, heading, about), close),
    html(
      "ul",
      {},
      reasons.map((reason) => html("li", {}, reason)),
      alerts.map((alert) => html("li", { class: "warning" }, alert.message)),
    ),
    html("dl", {}, Object.entries(facts).map(([name, value]) =>
      html("div", {}, html("dt", {}, name), html("dd", {}, value)))),
  );
  dialog.replaceChildren(article);
  dialog.showModal();
  const more = html("p", { class: "muted" }, "For the whole sum: ", html("code", {}, `planning explain ${id}`));
  article.append(...charts(article.firstChild.clientWidth), more);
}

function openItem(item) {
  const series = chartOf("items", item);
  const isHere = (row) =>
    (row.item_id ?? row.subject_id) === item.item_id && [row.location_id, row.from_location_id].includes(item.location_id);
  const lines = ["orders", "later", "chase", "transfers", "cancel", "surplus"].flatMap((name) => plan[name].filter(isHere));
  const unlessZero = (facts) => Object.fromEntries(
    Object.entries(facts).filter(([, value]) => value).map(([name, value]) => [name, amount(value)]));
  openDialog({
    id: item.item_id,
    title: item.description ?? item.item_id,
    subtitle: [
      item.item_id,
      `at ${item.location_id}`,
      item.supplied_by && `refilled from ${item.supplied_by}`,
      item.demand_class === "none" ? "no demand" : `${item.demand_class} demand`,
      !["active", "transfer"].includes(item.buying) && words(item.buying),
      item.override && `override ${item.override}`,
    ],
    reasons: [...lines, item].map((row) => row.reason).filter(Boolean),
    alerts: [
      ...lines.filter((line) => line.review).map((line) => ({ message: `Review: ${line.review}` })),
      ...plan["buying-alerts"].filter(isHere),
    ],
    facts: {
      "On hand": amount(item.on_hand),
      "On order": amount(item.on_order),
      ...unlessZero({ Owed: item.backordered, "Coming in": item.inbound, "To send": item.outbound, "At branches": item.downstream }),
      "Reorder point": amount(item.reorder_point),
      "Order up to": amount(item.order_up_to),
      "Lead time": `${roughly(item.lead_time_days)} days`,
      Risk: percent(item.stockout_risk),
      ...(item.runs_out_on ? { "Runs out": when(item.runs_out_on) } : {}),
    },
    charts: (width) => (series.forecast ? [demandChart(item, series, width), stockChart(item, series, width)] : []),
  });
}

const SPANS = { promotion: "Promotion", closed: "Closed", supplier_closed: "Supplier closed" };
const spanLayers = (spans, kinds) => kinds.map((kind) => ({
  shape: "spans",
  style: kind,
  label: SPANS[kind],
  points: spans.filter((span) => span[2] === kind).map(([first, last]) => [first, last + 1]),
}));
const withBranches = (item) => (item.downstream === null ? "" : ", with its branches");

function demandChart(item, { history, forecast, spans }, width) {
  const periodDays = forecast[1][0] - forecast[0][0];
  const period = { 1: "day", 7: "week" }[periodDays] ?? "month";
  const steps = forecast.flatMap(([day, ...values], index) =>
    [[day, ...values], [forecast[index + 1]?.[0] ?? day + periodDays, ...values]]);
  const unknown = history.filter(([, value]) => value === null).map(([day]) => [day, day + periodDays]);
  const booked = forecast.filter((point) => point[4]).map((point) => [point[0], point[4]]);
  return chart(`Demand a ${period}${withBranches(item)}`, [
    { shape: "spans", style: "unknown", label: "Not observed", points: unknown },
    ...spanLayers(spans, ["promotion", "closed"]),
    { shape: "bars", style: "bars", label: "History", points: history },
    { shape: "band", style: "range", label: "90% range", points: steps.map(([day, , low, high]) => [day, low, high]) },
    { shape: "bars", style: "booked", label: "Booked", points: booked },
    { shape: "line", style: "expected", label: "Forecast", points: steps.map((point) => point.slice(0, 2)) },
  ], { width, height: 190, periodDays });
}

function stockChart(item, { planned, unaided = [], arrivals, spans }, width) {
  const after = (day) => planned.findLast(([each]) => each <= day)[1];
  const notes = [...groupBy(arrivals, ([day]) => Math.max(day, 0))].map(([day, moves]) =>
    [day, after(day), moves.map(([, quantity, label]) => `${quantity > 0 ? "+" : "−"}${amount(Math.abs(quantity))} ${label}`).join(", ")]);
  return chart(`Projected stock${withBranches(item)}`, [
    ...spanLayers(spans, Object.keys(SPANS)),
    { shape: "line", style: "unaided", label: "If nothing is done", points: unaided },
    { shape: "line", style: "expected", label: "With this plan, and no later order", points: planned },
    { shape: "line", style: "limit", label: "Reorder point", points: [0, planned.at(-1)[0]].map((day) => [day, item.reorder_point]) },
  ], { width, height: 190, notes });
}

function openSite(visit) {
  const unit = visit.unit ?? "";
  openDialog({
    id: visit.site_id,
    title: visit.name ?? visit.site_id,
    subtitle: [visit.site_id, visit.address, visit.area, visit.direction, `basis: ${visit.basis}`],
    reasons: [visit.reason],
    alerts: plan["dispatch-alerts"].filter((alert) => alert.subject_id === visit.site_id),
    facts: {
      Level: `${roughly(visit.level)} ${unit}`,
      ...(visit.reserve ? { Reserve: `${amount(visit.reserve)} ${unit}` } : {}),
      Capacity: `${amount(visit.capacity)} ${unit}`,
      "Usage a day": `${roughly(visit.daily_usage)} ${unit}`,
      "Visit on": when(visit.visit_on),
      "Limit on": when(visit.limit_on),
      Risk: percent(visit.risk),
    },
    charts: (width) => [levelChart(visit, width)],
  });
}

// The expected curve takes over from the history on the day that the level was last known.
function levelChart(visit, width) {
  const { history, expected } = chartOf("visits", visit);
  const limit = visit.direction === "delivery" ? visit.reserve ?? 0 : visit.capacity - visit.reserve;
  const known = history.filter(([day], index) => !expected.length || (day <= expected[0][0] && index < history.length - 1));
  const span = [(known[0] ?? expected[0] ?? [0])[0], expected.at(-1)?.[0] ?? 0];
  const marks = visit.visit_on && dayOf(visit.visit_on) <= span[1] ? [[dayOf(visit.visit_on), "Visit"]] : [];
  return chart("Level", [
    { shape: "line", style: "past", label: "History", points: [...known, ...expected.slice(0, 1)] },
    { shape: "line", style: "expected", label: "Expected, with no visit", points: expected },
    { shape: "line", style: "limit", label: "Limit", points: span.map((day) => [day, limit]) },
  ], { width, height: 280, marks });
}
