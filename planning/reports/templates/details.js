// The dialog that shows one item or site.

const dialog = document.querySelector("dialog");
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());

const stockKey = (id, location) => JSON.stringify([id, location]);
const items = new Map(plan.items.map((item) => [stockKey(item.item_id, item.location_id), item]));
const sites = new Map(plan.visits.map((visit) => [visit.site_id, visit]));

// The function that opens a row's item or site, if the page holds it.
function opener(row) {
  const site = row.location_id ? null : sites.get(row.site_id ?? row.subject_id);
  const item = items.get(stockKey(row.item_id ?? row.subject_id, row.location_id));
  return site ? () => openSite(site) : item && (() => openItem(item));
}

function show({ title, subtitle, reasons, alerts, facts, charts }) {
  const close = html("button", { "aria-label": "Close", click: () => dialog.close() }, "×");
  const heading = html("h2", {}, title);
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
  article.append(...charts(article.firstChild.clientWidth));
}

const alertsOn = (id, location) =>
  plan.alerts.filter((alert) => alert.subject_id === id && alert.location_id === location);

function openItem(item) {
  const isHere = (row) => row.item_id === item.item_id && row.location_id === item.location_id;
  const lines = plan.purchases.filter(isHere);
  show({
    title: item.description ?? item.item_id,
    subtitle: [
      item.item_id,
      `at ${item.location_id}`,
      item.demand_class === "none" ? "no demand" : `${item.demand_class} demand`,
      `forecast by ${words(item.model)}`,
      item.buying !== "active" && words(item.buying),
      item.override && `override ${item.override}`,
    ],
    reasons: [...lines, item, ...plan.surplus.filter(isHere)].map((row) => row.reason).filter(Boolean),
    alerts: [
      ...lines.filter((line) => line.review).map((line) => ({ message: `Review: ${line.review}` })),
      ...alertsOn(item.item_id, item.location_id),
    ],
    facts: {
      "On hand": amount(item.on_hand),
      ...(item.backordered ? { Owed: amount(item.backordered) } : {}),
      "On order": amount(item.on_order),
      "Reorder point": amount(item.reorder_point),
      "Order up to": amount(item.order_up_to),
      "Lead time": `${Math.round(item.lead_time_days)} days`,
      "Shortage risk": percent(item.stockout_risk),
      ...(item.runs_out_on ? { "Runs out": when(item.runs_out_on) } : {}),
    },
    charts: (width) => [demandChart(item.chart, width), stockChart(item, width)],
  });
}

function demandChart({ history, forecast }, width) {
  const periodDays = forecast[1][0] - forecast[0][0];
  const period = { 1: "day", 7: "week" }[periodDays] ?? "month";
  const steps = forecast.flatMap(([day, ...values], index) =>
    [[day, ...values], [forecast[index + 1]?.[0] ?? day + periodDays, ...values]]);
  const unknown = history.filter(([, value]) => value === null);
  const range = steps.map(([day, , low, high]) => [day, low, high]);
  return chart(`Demand a ${period}`, [
    { shape: "bars", style: "bars", label: "History", points: history },
    { shape: "gaps", style: "unknown", label: "Not observed", points: unknown },
    { shape: "band", style: "range", label: "90% range", points: range },
    { shape: "line", style: "expected", label: "Forecast", points: steps.map((p) => p.slice(0, 2)) },
  ], { width, height: 190, periodDays });
}

function stockChart({ chart: { position, planned, unaided = [] }, reorder_point: level }, width) {
  const limit = [[0, level], [planned.at(-1)[0], level]];
  return chart("Projected stock", [
    { shape: "line", style: "past", label: "On hand and on order", points: position },
    { shape: "line", style: "expected", label: "On hand", points: planned },
    { shape: "line", style: "unaided", label: "If nothing is done", points: unaided },
    { shape: "line", style: "limit", label: "Reorder point", points: limit },
  ], { width, height: 190 });
}

function openSite(visit) {
  const unit = visit.unit ?? "";
  show({
    title: visit.name ?? visit.site_id,
    subtitle: [visit.site_id, visit.area, visit.direction, `basis: ${visit.basis}`],
    reasons: [visit.reason],
    alerts: alertsOn(visit.site_id, null),
    facts: {
      Level: `${roughly(visit.level)} ${unit}`,
      Capacity: `${amount(visit.capacity)} ${unit}`,
      "Usage a day": `${roughly(visit.daily_usage)} ${unit}`,
      "Visit on": when(visit.visit_on),
      "Limit on": when(visit.limit_on),
      Risk: percent(visit.risk),
    },
    charts: (width) => [levelChart(visit, width)],
  });
}

// The level heads for the limit on `limit_on`; at the service level's pace, on `due_on`.
function levelChart(visit, width) {
  const { level, capacity, chart: { history } } = visit;
  const limit = visit.direction === "delivery" ? visit.reserve ?? 0 : capacity - visit.reserve;
  const [due, reached, visited] = [visit.due_on, visit.limit_on, visit.visit_on]
    .map((date) => (date ? Math.max(dayOf(date), 0) : Infinity));
  const end = Math.min(reached, 365) + 7;
  const at = (day, arrival) => level + (limit - level) * (day >= arrival ? 1 : day / arrival);
  const days = [due, reached].map((day) => Math.min(day, end));
  const expected = [[0, level], ...days.map((day) => [day, at(day, reached)])];
  const range = [[0, level, level], ...days.map((day) => [day, at(day, due), at(day, reached)])];
  const marks = visited < 365 ? [[visited, "Visit"]] : [];
  const span = [history[0]?.[0] ?? 0, Math.max(end, ...marks.map(([day]) => day))];
  return chart("Level", [
    { shape: "line", style: "past", label: "History", points: history },
    { shape: "band", style: "range", label: "If used faster", points: range },
    { shape: "line", style: "expected", label: "Expected", points: expected },
    { shape: "line", style: "limit", label: "Limit", points: span.map((day) => [day, limit]) },
  ], { width, height: 280, marks });
}
