// The lists. Only the rows in view are in the document, so long lists stay quick.

const FIRST_ROWS = 10;
const MORE_ROWS = 50;
const URGENT_ROWS = 5;

// A column sorts by its `key`, and shows `cell(row)`. `wide` and `desk` hide it on small screens.
const column = (heading, key, style, cell) => ({ heading, key, style, cell });
const plain = (heading, key, style, format = (value) => value) =>
  column(heading, key, style, (row) => format(row[key]));
const subject = (heading, key, name) =>
  column(heading, key, "name", (row) => [
    opener(row) ? html("button", {}, row[key]) : row[key],
    severalLocations && row.location_id && html("span", { class: "muted" }, ` ${row.location_id}`),
    html("small", {}, row[name]),
  ]);
const severalLocations = new Set(plan.items.map((item) => item.location_id)).size > 1;

function gauge({ level, capacity }) {
  const bar = html("i", { style: `width: ${(100 * level) / capacity}%` });
  return [percent(level / capacity), html("span", { class: "gauge" }, bar)];
}
for (const visit of plan.visits) visit.fullness = visit.level / visit.capacity;

const COLUMNS = {
  purchases: [
    plain("#", "priority", "number wide muted"),
    subject("Item", "item_id", "description"),
    column("Supplier", "supplier_id", "supplier wide", (line) =>
      [line.supplier_id, html("small", {}, line.supplier_name)]),
    column("Do", "action", "date", (line) => [
      line.action === "order"
        ? ["Order", html("small", {}, when(line.order_on))]
        : tag("Expedite", "warning"),
      line.review && html("div", {}, tag("Review", "danger")),
    ].flat()),
    plain("Quantity", "quantity", "number", amount),
    plain("Value", "value", "number wide", money),
    plain("Risk", "stockout_risk", "number", riskTag),
    plain("Runs out", "runs_out_on", "date desk", when),
    column("Why", "reason", "prose desk", (line) =>
      [line.review && html("b", {}, line.review, " "), line.reason]),
  ],
  visits: [
    subject("Site", "site_id", "name"),
    plain("Area", "area", "wide"),
    column("Visit on", "visit_on", "date", (visit) =>
      [when(visit.visit_on), html("small", {}, visit.direction)]),
    column("Level", "fullness", "number wide", gauge),
    column("Quantity", "quantity", "number", load),
    plain("Risk", "risk", "number", riskTag),
    plain("Why", "reason", "prose desk"),
  ],
  items: [
    subject("Item", "item_id", "description"),
    plain("Demand", "demand_class", "wide"),
    plain("A day", "daily_demand", "number desk", roughly),
    plain("On hand", "on_hand", "number", amount),
    plain("On order", "on_order", "number wide", amount),
    plain("Reorder at", "reorder_point", "number", amount),
    plain("Up to", "order_up_to", "number desk", amount),
    plain("Lead days", "lead_time_days", "number desk", Math.round),
    plain("Risk", "stockout_risk", "number wide", riskTag),
    plain("Runs out", "runs_out_on", "date wide", when),
  ],
  surplus: [
    subject("Item", "item_id", "description"),
    plain("Kind", "kind", "date"),
    plain("Quantity", "quantity", "number wide", amount),
    plain("Value", "value", "number", money),
    plain("Why", "reason", "prose wide"),
  ],
  alerts: [
    subject("About", "subject_id"),
    plain("Kind", "kind", "wide date", words),
    plain("What was noticed", "message", "prose"),
  ],
};

const collator = new Intl.Collator("en", { numeric: true });
const searchable = (text) =>
  text.normalize("NFD").replace(/\p{Mark}/gu, "").replaceAll("_", " ").toLowerCase();

// Empty cells go last in either direction.
const byColumn = (key, direction) => ({ [key]: a }, { [key]: b }) => {
  if (a === null || b === null) return (a === null) - (b === null);
  return direction * (typeof a === "number" ? a - b : collator.compare(a, b));
};

function tableRow(row, columns) {
  const click = opener(row);
  const cells = columns.map(({ style, cell }) => html("td", { class: style }, cell(row)));
  return html("tr", click ? { class: "opens", click } : {}, cells);
}

function makeList(section, rows, columns) {
  const [search, head, body, status, more] =
    ["input", "thead", "tbody", "[role=status]", ".pager button"].map((part) => section.querySelector(part));
  const texts = new Map(rows.map((row) =>
    [row, searchable(Object.values(row).filter((value) => typeof value === "string").join(" "))]));
  let sorted = rows;
  let shown = FIRST_ROWS;

  function draw() {
    const terms = searchable(search.value).split(/\s+/);
    const found = sorted.filter((row) => terms.every((term) => texts.get(row).includes(term)));
    body.replaceChildren(...found.slice(0, shown).map((row) => tableRow(row, columns)));
    status.textContent = found.length
      ? `${amount(Math.min(shown, found.length))} of ${amount(found.length)}`
      : rows.length ? "Nothing matches." : "None today.";
    more.hidden = found.length <= shown;
  }

  function sortBy(key, heading) {
    const ascending = heading.ariaSort !== "ascending";
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = ascending ? "ascending" : "descending";
    sorted = [...rows].sort(byColumn(key, ascending ? 1 : -1));
    draw();
  }

  head.append(html("tr", {}, columns.map(({ heading, key, style }) => {
    const click = (event) => sortBy(key, event.currentTarget);
    return html("th", { class: style, scope: "col", click }, html("button", {}, heading));
  })));
  search.addEventListener("input", () => {
    shown = FIRST_ROWS;
    draw();
  });
  more.addEventListener("click", () => {
    shown += MORE_ROWS;
    draw();
  });
  draw();
}

function makeUrgent(name, describe) {
  const entries = plan[name].slice(0, URGENT_ROWS).map((row) => {
    const [id, title, badge] = describe(row);
    const heading = html("b", {}, title ?? id, " ", title && html("small", {}, id));
    const reason = html("small", {}, row.review ?? row.reason);
    return html("button", { click: opener(row) }, html("span", {}, heading, badge), reason);
  });
  const nothing = html("p", { class: "muted" }, "Nothing needs doing today.");
  document.getElementById(`urgent-${name}`)?.append(...(entries.length ? entries : [nothing]));
}

makeUrgent("purchases", (line) =>
  [line.item_id, line.description,
    line.review ? tag("Review", "danger") : riskTag(line.stockout_risk, " risk")]);
makeUrgent("visits", (visit) =>
  [visit.site_id, visit.name, tag(when(visit.visit_on), visit.due_on < visit.visit_on ? "danger" : "")]);
for (const [name, columns] of Object.entries(COLUMNS)) {
  const section = document.getElementById(name);
  if (section) makeList(section, plan[name], columns);
}
