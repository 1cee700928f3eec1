// The orders to place: a row for each supplier, which opens to its lines.

const ORDER_COLUMNS = [ITEM, QUANTITY, VALUE, ARRIVES, RISK, WHY];
const orderKey = (row) => JSON.stringify([row.supplier_id, row.order_on]);

// The totals are the whole order's, whichever of its `lines` a search has found.
function orderRow(order, lines, isOpen) {
  const unpriced = order.lines - order.priced;
  const summary = html(
    "summary",
    {},
    html("b", {}, order.supplier_name ?? order.supplier_id),
    order.supplier_name && html("small", {}, order.supplier_id),
    order.order_on > asOf && tag(when(order.order_on)),
    order.to_review > 0 && tag(`${amount(order.to_review)} to review`, "danger"),
    order.short && tag("Under its minimum", "warning"),
    html("small", { class: "lines" }, several(order.lines, "line"), unpriced > 0 && `, ${amount(unpriced)} unpriced`),
    html("b", { class: "total" }, money(order.value)),
  );
  function fill() {
    if (row.querySelector("table")) return;
    if (order.short) row.append(html("p", {}, order.short.message));
    if (lines.length < order.lines) row.append(html("p", {}, `Shown: ${amount(lines.length)} of ${several(order.lines, "line")}.`));
    sortableTable(row, ORDER_COLUMNS)(lines, Infinity);
  }
  const row = html("details", { class: "order", toggle: fill }, summary);
  if (isOpen) fill();
  return Object.assign(row, { open: isOpen });
}

function makeOrders(name, options) {
  const section = document.getElementById(name);
  if (!plan[name].length) return;
  paged(section, {
    ...options,
    noun: "order",
    find(terms) {
      const found = groupBy(plan[name].filter((line) => matches(line, terms)), orderKey);
      return plan.suppliers.map((order) => [order, found.get(orderKey(order))]).filter(([, lines]) => lines);
    },
    show: (orders, count, isOpen) => section.querySelector(".rows").replaceChildren(
      ...orders.slice(0, count).map(([order, lines]) => orderRow(order, lines, isOpen || plan.suppliers.length === 1))),
  });
}

const shortOrders = groupBy(plan["buying-alerts"].filter(({ kind }) => kind === "below_minimum"), (alert) => alert.subject_id);
for (const order of plan.suppliers) order.short = shortOrders.get(order.supplier_id)?.[0];
makeOrders("orders", { first: 12, work: true });
makeOrders("later", WORK);
