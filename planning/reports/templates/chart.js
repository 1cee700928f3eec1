// Charts over time. A layer is { shape, style, label, points }, and a point [day, ...values].

const MARGIN = { left: 46, right: 14, top: 20, bottom: 22 };

// Each shape turns points, already in pixels, into an SVG path.
const SHAPES = {
  line: (points) => points
    .map(([x, y], index) => (y === null ? "" : `${points[index - 1]?.[1] == null ? "M" : "L"}${x},${y}`))
    .join(""),
  band: (points) => `M${[
    ...points.map(([x, low]) => [x, low]),
    ...points.map(([x, , high]) => [x, high]).reverse(),
  ].join("L")}Z`,
  bars: (points, { floor, period }) => points
    .filter(([, y]) => y !== null)
    .map(([x, y]) => `M${x + period * 0.1},${floor}V${y}h${period * 0.8}V${floor}Z`)
    .join(""),
  dots: (points) => points.map(([x, y]) => `M${x},${y}h0`).join(""),
  // Each pair of points is the start and the end of a span.
  spans: (points, { bottom }) => points
    .map(([x], index) => (index % 2 ? `H${x}V${bottom}Z` : `M${x},${bottom}V${MARGIN.top}`))
    .join(""),
};

function roundTicks(low, high, steps) {
  const rough = (high - low || Math.abs(high) / 10 || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.floor(low / step + 1e-9);
  const count = Math.max(Math.ceil(high / step - 1e-9) - first, 1) + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function dayTicks(first, last, room) {
  const step = [1, 7, 14, 28, 56, 91, 182, 364].find((days) => (last - first) / days <= room) ?? 728;
  const start = Math.ceil(first / step);
  const format = dates(step > 56 ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" });
  return Array.from({ length: Math.floor(last / step) - start + 1 }, (_, index) => {
    const day = (start + index) * step;
    return [day, day ? dateAt(day, format) : "Today"];
  });
}

function legend({ shape, style, label }) {
  const swatch = shape === "line" ? "M0,5H18" : "M0,0H18V10H0Z";
  const key = svg("svg", { width: 18, height: 10 }, svg("path", { class: style, d: swatch }));
  return html("span", { class: "muted" }, key, label);
}

// Notes are [day, value, text], and stand beside their point unless an earlier one is in the way.
function placed(notes, right) {
  const taken = [];
  return notes.flatMap(([x, y, text]) => {
    const width = 6.5 * text.length;
    const left = Math.max(Math.min(x + 5, right - width), 0);
    if (taken.some(([from, to, top]) => left < to && left + width > from && Math.abs(y - top) < 13)) return [];
    taken.push([left, left + width, y]);
    return svg("text", { class: "label", x: left, y: y - 6 }, text);
  });
}

// `marks` are [day, label] pairs, and `periodDays` is the width of a bar. Spans are cut to the days
// of the other layers. A chart that `isSmall` has no caption, and need not reach zero or today.
function chart(title, allLayers, { width, height, marks = [], notes = [], periodDays = 0, isSmall, format }) {
  const points = allLayers.filter(({ shape }) => shape !== "spans").flatMap((layer) => layer.points);
  const days = points.map(([day]) => day);
  const values = points.flatMap((point) => point.slice(1));
  const range = (some, ends) => [Math.min(...some, ...ends), Math.max(...some, ...ends)];
  const [first, last] = range(days, isSmall ? [days[0] - 2, days.at(-1) + 2] : [0, 1]);
  const ticks = roundTicks(...range(values, isSmall ? [] : [0]), isSmall ? 3 : Math.round(height / 40));
  const cut = (spans) => spans.filter(([from, to]) => to > first && from < last)
    .flatMap(([from, to]) => [[Math.max(from, first)], [Math.min(to, last)]]);
  const layers = allLayers
    .map((layer) => (layer.shape === "spans" ? { ...layer, points: cut(layer.points) } : layer))
    .filter((layer) => layer.points.length);
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (day) => MARGIN.left + ((day - first) / (last - first)) * (right - MARGIN.left);
  const y = (value) => value === null
    ? null
    : bottom - ((value - ticks[0]) / (ticks.at(-1) - ticks[0])) * (bottom - MARGIN.top);
  const label = (text, left, top, anchor) =>
    svg("text", { x: left, y: top, "text-anchor": anchor }, text);
  const short = format ?? numbers({ notation: "compact", maximumSignificantDigits: 3 });
  const scale = { floor: y(0), bottom, period: x(periodDays) - x(0) };

  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    ticks.flatMap((tick) => [
      svg("path", { class: tick ? "grid" : "axis", d: `M${MARGIN.left},${y(tick)}H${right}` }),
      label(short(tick), MARGIN.left - 8, y(tick) + 4, "end"),
    ]),
    dayTicks(first, last, width / 85).map(([day, text]) =>
      label(text, x(day), height - 5, x(day) > right - 16 ? "end" : "middle")),
    layers.map(({ shape, style, points }) => {
      const pixels = points.map(([day, ...values]) => [x(day), ...values.map(y)]);
      return svg("path", { class: style, d: SHAPES[shape](pixels, scale) });
    }),
    marks.flatMap(([day, text]) => [
      svg("path", { class: "axis", d: `M${x(day)},${bottom}V${MARGIN.top - 4}` }),
      label(text, x(day), MARGIN.top - 8, "middle"),
    ]),
    placed(notes.filter(([day]) => day < last).map(([day, value, text]) => [x(day), y(value), text]), right),
  );
  const caption = html("figcaption", {}, html("b", {}, title), layers.map(legend));
  return html("figure", {}, !isSmall && caption, drawing);
}
