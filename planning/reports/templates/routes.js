// The map of one day's routes. It is drawn from the coordinates alone, so it needs no tiles.

const KM_A_DEGREE = 111.195;
const MAP_MARGIN = 32;
const NUMBERED_STOPS = 80;

const tourKey = (row) => JSON.stringify([row.route_on, row.vehicle_id]);
const stopsOf = groupBy(plan.stops, tourKey);
const toursOn = groupBy(plan.routes.filter((tour) => stopsOf.has(tourKey(tour))), (tour) => tour.route_on);
const trucks = [...new Set(plan.routes.map((tour) => tour.vehicle_id))].sort(collator.compare);
// Hues a golden angle apart stay distinct for any number of trucks.
const paint = ({ vehicle_id: truck }) =>
  `color: hsl(${(150 + 137.5 * trucks.indexOf(truck)) % 360} 60% 42%)`;
const clock = (hours) => {
  const minutes = Math.round(60 * hours);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
};

// An equirectangular projection about the first place, which fits all of them into the frame.
function projection(places, width, height) {
  const [{ latitude: north, longitude: east }] = places;
  const toKm = ({ latitude, longitude }) => [
    (((longitude - east + 540) % 360) - 180) * Math.cos((north * Math.PI) / 180) * KM_A_DEGREE,
    (north - latitude) * KM_A_DEGREE,
  ];
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = places.map((place) => toKm(place)[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const pixelsPerKm = Math.min(
    (width - 2 * MAP_MARGIN) / Math.max(right - left, 1),
    (height - 2 * MAP_MARGIN) / Math.max(bottom - top, 1),
  );
  const at = (place) => {
    const [x, y] = toKm(place);
    return [
      width / 2 + (x - (left + right) / 2) * pixelsPerKm,
      height / 2 + (y - (top + bottom) / 2) * pixelsPerKm,
    ];
  };
  return { at, pixelsPerKm };
}

function scaleBar(pixelsPerKm, height) {
  const power = 10 ** Math.floor(Math.log10(120 / pixelsPerKm));
  const km = [5, 2, 1].map((step) => step * power).find((each) => each * pixelsPerKm <= 120);
  return [
    svg("path", { class: "scale", d: `M12 ${height - 16} v4 h${km * pixelsPerKm} v-4` }),
    svg("text", { x: 18 + km * pixelsPerKm, y: height - 11 }, `${amount(km)} km`),
  ];
}

function drawTour(tour, at, numbered) {
  const stops = stopsOf.get(tourKey(tour));
  const lines = [...groupBy(stops, (stop) => stop.trip).values()].map((trip) =>
    svg("polyline", { class: "trip", points: [tour, ...trip, tour].map(at).join(" ") }));
  const marks = stops.map((stop, place) => svg(
    "g",
    { class: `stop ${stop.kind}`, transform: `translate(${at(stop)})`, click: () => opener(stop)?.() },
    svg("title", {}, `${stop.name ?? stop.site_id}. ${stop.reason}`),
    svg("circle", { r: numbered ? 8 : 2 }),
    numbered && svg("text", {}, place + 1),
  ));
  return svg("g", { style: paint(tour) }, lines, marks);
}

function drawMap(tours, label, width) {
  const height = Math.min(width, 558);
  const stops = tours.flatMap((tour) => stopsOf.get(tourKey(tour)));
  const { at, pixelsPerKm } = projection([...tours, ...stops], width, height);
  const others = plan.visits.filter((site) => site.latitude !== null && site.longitude !== null)
    .map(at).filter(([x, y]) => x > 0 && x < width && y > 0 && y < height)
    .map(([cx, cy]) => svg("circle", { class: "site", cx, cy, r: 2 }));
  const depots = [...groupBy(tours, (tour) => tour.location_id)].map(([name, [tour]]) => svg(
    "g",
    { transform: `translate(${at(tour)})` },
    svg("rect", { class: "depot", x: -6, y: -6, width: 12, height: 12 }),
    svg("text", { y: -11, "text-anchor": "middle" }, name),
  ));
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    others,
    tours.map((tour) => drawTour(tour, at, stops.length <= NUMBERED_STOPS)),
    depots,
    scaleBar(pixelsPerKm, height),
  );
}

function runSheet(tour) {
  const rows = stopsOf.get(tourKey(tour)).map((stop, place) => html(
    "tr",
    opener(stop) ? { class: "opens", click: opener(stop) } : {},
    html("td", { class: "number" }, place + 1, html("small", {}, `+${clock(stop.arrival_hours)}`)),
    html(
      "td",
      {},
      stop.stop === 1 && stop.trip > 1 && html("div", {}, tag(`Reload for trip ${stop.trip}`)),
      html(opener(stop) ? "button" : "b", {}, stop.name ?? stop.site_id),
      html("small", {}, stop.address ?? (stop.name && stop.site_id)),
      html("small", {}, stop.reason),
    ),
    html("td", { class: "number" }, load(stop)),
  ));
  return html("table", {}, html("tbody", {}, rows));
}

// Opening a truck's stops narrows the map to the trucks that are open.
function showDay(section, day) {
  const [map, list] = [".map", ".tours"].map((part) => section.querySelector(part));
  const tours = toursOn.get(day);
  function draw() {
    const opened = tours.filter((_, place) => list.children[place]?.open);
    map.replaceChildren(drawMap(opened.length ? opened : tours, `Routes: ${when(day)}`, map.clientWidth));
  }
  list.replaceChildren(...tours.map((tour) => {
    const figures = [several(tour.stops, "stop"), several(tour.trips, "trip"), `${roughly(tour.km)} km`, `${clock(tour.hours)} h`];
    const summary = html("summary", {},
      html("i", { style: paint(tour) }), html("b", {}, tour.vehicle_id), html("small", {}, figures.join(" · ")));
    const details = html("details", { toggle: draw }, summary, runSheet(tour));
    return Object.assign(details, { open: tours.length === 1 });
  }));
  for (const button of section.querySelectorAll(".days button")) button.ariaPressed = button.value === day;
  draw();
}

const routesSection = document.getElementById("routes");
if (toursOn.size) {
  routesSection.querySelector(".days").append(...[...toursOn.keys()].map((day) =>
    html("button", { value: day, click: () => showDay(routesSection, day) }, when(day))));
  showDay(routesSection, plan.routes[0].route_on);
  addEventListener("beforeprint", () => {
    const closed = routesSection.querySelectorAll("details:not([open])");
    for (const sheet of closed) sheet.open = true;
    addEventListener("afterprint", () => closed.forEach((sheet) => (sheet.open = false)), { once: true });
  });
}
