// Lists that can be searched, sorted and printed whole. Only the rows in view are in the document.

const MORE_ROWS = 50;

const collator = new Intl.Collator("en", { numeric: true });
const searchable = (text) =>
  text.normalize("NFD").replace(/\p{Mark}/gu, "").replaceAll("_", " ").toLowerCase();
const texts = new WeakMap();

function matches(row, terms) {
  if (terms.length && !texts.has(row)) {
    texts.set(row, searchable(Object.values(row).filter((value) => typeof value === "string").join(" ")));
  }
  return terms.every((term) => texts.get(row).includes(term));
}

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

// Puts an empty table into `parent`. Returns the function that shows the first `count` of some rows.
function sortableTable(parent, columns) {
  const body = html("tbody", {});
  let [rows, count, order] = [[], 0, null];
  function show(given = rows, first = count) {
    [rows, count] = [given, first];
    const sorted = order ? [...rows].sort(order) : rows;
    body.replaceChildren(...sorted.slice(0, count).map((row) => tableRow(row, columns)));
  }
  function sortBy(key, heading) {
    const ascending = heading.ariaSort !== "ascending";
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = ascending ? "ascending" : "descending";
    order = byColumn(key, ascending ? 1 : -1);
    show();
  }
  const headings = columns.map(({ heading, key, style }) => {
    const click = (event) => sortBy(key, event.currentTarget);
    return html("th", { class: style, scope: "col", click }, html("button", {}, heading));
  });
  parent.append(html("table", {}, html("thead", {}, html("tr", {}, headings)), body));
  return show;
}

// Wires a section's search and "Show more". `show(found, count, isAll)` draws what `find(terms)`
// gives. A list that is `work` to be done is printed whole.
function paged(section, { first, work, find, show, noun = "row" }) {
  const [search, status, more] =
    ["input", "[role=status]", ".pager button"].map((part) => section.querySelector(part));
  let count = first;
  function draw(isPrinted = false) {
    const terms = searchable(search.value).split(/\s+/).filter(Boolean);
    const found = find(terms);
    const shown = isPrinted ? found.length : Math.min(count, found.length);
    show(found, shown, isPrinted || terms.length > 0);
    status.textContent = found.length ? `${amount(shown)} of ${several(found.length, noun)}` : "Nothing matches.";
    more.hidden = shown === found.length;
    more.parentNode.hidden = more.hidden && !terms.length && count === first;
  }
  search.addEventListener("input", () => {
    count = first;
    draw();
  });
  more.addEventListener("click", () => {
    count += MORE_ROWS;
    draw();
  });
  if (work) {
    addEventListener("beforeprint", () => draw(true));
    addEventListener("afterprint", () => draw());
  }
  draw();
}

function makeList(name, options, columns) {
  const section = document.getElementById(name);
  if (!section) return;
  const show = sortableTable(section.querySelector(".rows"), columns);
  paged(section, { ...options, show, find: (terms) => plan[name].filter((row) => matches(row, terms)) });
}

for (const job of document.querySelectorAll(".job")) {
  job.querySelector(".print").addEventListener("click", () => {
    job.classList.add("printing");
    print();
  });
  addEventListener("afterprint", () => job.classList.remove("printing"));
}
