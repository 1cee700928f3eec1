// What each list shows. A column sorts by its `key`, and draws `cell(row)`.
// The style `desk` hides it on a tablet and on paper, and `wide` on a phone.

const column = (heading, key, style, cell) => ({ heading, key, style, cell });
const plain = (heading, key, style, format = (value) => value) =>
  column(heading, key, style, (row) => format(row[key]));
const severalLocations = new Set(plan.items.map((item) => item.location_id)).size > 1;

function named(row, id, name) {
  const title = name ?? id;
  const under = [name && id, severalLocations && !row.to_location_id && row.location_id].filter(Boolean);
  return [opener(row) ? html("button", {}, title) : title, html("small", {}, under.join(" · "))];
}
const subject = (heading, id, name) => column(heading, id, "name", (row) => named(row, row[id], row[name]));

function gauge({ level, capacity }) {
  const bar = html("i", { style: `width: ${(100 * level) / capacity}%` });
  return [percent(level / capacity), html("span", { class: "gauge" }, bar)];
}
for (const visit of plan.visits) visit.fullness = visit.level / visit.capacity;

const ITEM = subject("Item", "item_id", "description");
const SITE = subject("Site", "site_id", "name");
const SUPPLIER = column("Supplier", "supplier_name", "party", (line) =>
  [line.supplier_name ?? line.supplier_id, html("small", {}, line.order_id)]);
const QUANTITY = column("Quantity", "quantity", "number quantity", (line) => {
  const isPacked = line.purchase_quantity && line.purchase_quantity !== line.quantity;
  const pack = line.purchase_unit ?? amount(line.quantity / line.purchase_quantity);
  return [amount(line.quantity), isPacked && html("small", {}, `${amount(line.purchase_quantity)} × ${pack}`)];
});
const VALUE = column(currency ? `Value, ${currency}` : "Value", "value", "number wide", (line) =>
  [cents(line.value), line.unit_price > 0 && html("small", {}, `at ${price(line.unit_price)}`)]);
const RISK = plain("Risk", "stockout_risk", "number", riskTag);
const WHY = column("Why", "reason", "prose", (line) =>
  [line.review && html("b", {}, `Review: ${line.review}`), line.reason]);
const ARRIVES = plain("Arrives", "expected_on", "date wide", when);
const ALERT = [plain("Kind", "kind", "date wide", words), plain("What was noticed", "message", "prose")];
const RULE = column("Table and rule", "table_name", "name", (row) =>
  [row.table_name, html("small", {}, words(row.rule))]);

const WORK = { first: 5, work: true };
const NOTES = { first: 5 };
const LOOKUP = { first: 8 };

makeList("review", WORK, [ITEM, SUPPLIER, QUANTITY, VALUE, WHY]);
makeList("chase", WORK, [ITEM, SUPPLIER, QUANTITY, plain("Ask for", "expected_on", "date wide", when), RISK, WHY]);
makeList("transfers", WORK, [
  ITEM,
  column("From and to", "from_location_id", "party", (line) => `${line.from_location_id} → ${line.to_location_id}`),
  QUANTITY, ARRIVES, RISK, WHY,
]);
makeList("cancel", WORK, [ITEM, SUPPLIER, QUANTITY, VALUE, WHY]);
makeList("buying-alerts", NOTES, [subject("About", "subject_id", "name"), ...ALERT]);
makeList("items", LOOKUP, [
  ITEM,
  plain("Demand", "demand_class", "wide"),
  plain("A day", "daily_demand", "number desk", roughly),
  plain("On hand", "on_hand", "number", amount),
  plain("On order", "on_order", "number wide", amount),
  plain("Reorder at", "reorder_point", "number wide", amount),
  plain("Up to", "order_up_to", "number desk", amount),
  plain("Lead days", "lead_time_days", "number desk", roughly),
  RISK,
  plain("Runs out", "runs_out_on", "date wide", when),
]);

const isOnNoRoute = (visit) => ["left_out", "not_routed"].includes(visit.route_status);
const VISIT_ON = column("Visit on", "visit_on", "date", (visit) =>
  [when(visit.visit_on), html("small", {}, isOnNoRoute(visit) ? tag("On no route", "danger") : visit.vehicle_id)]);
const routeAlert = (visit) => plan["dispatch-alerts"]
  .find(({ subject_id: site, kind }) => site === visit.site_id && kind === visit.route_status);
makeList("missing", WORK, [
  SITE,
  plain("Due", "due_on", "date", when),
  plain("Risk", "risk", "number", riskTag),
  column("Why", "reason", "prose", (visit) => [html("b", {}, routeAlert(visit)?.message), visit.reason]),
]);
makeList("visits", LOOKUP, [
  SITE,
  plain("Area", "area", "desk"),
  VISIT_ON,
  column("Level", "fullness", "number wide", gauge),
  column("Quantity", "quantity", "number quantity", load),
  plain("Risk", "risk", "number wide", riskTag),
  WHY,
]);
makeList("dispatch-alerts", NOTES, [subject("Site", "subject_id", "name"), ...ALERT]);

makeList("surplus", NOTES, [ITEM, plain("Kind", "kind", "date wide"), QUANTITY, VALUE, WHY]);

makeList("data-alerts", NOTES, [plain("About", "subject_id", "party"), ...ALERT]);
makeList("set-aside", NOTES, [
  RULE,
  column("Why, and which row", "message", "prose", (row) => [row.message, html("small", {}, row.row_key)]),
]);
makeList("rules", LOOKUP, [
  RULE,
  plain("Rows", "rows", "number", amount),
  column("What was done", "action", "date", (rule) =>
    [tag(words(rule.action), rule.is_faulty ? "warning" : ""), rule.action === "set_aside" && !rule.is_faulty && html("small", {}, "no fault")]),
  plain("For example", "example", "prose"),
]);
