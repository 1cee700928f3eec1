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
  gaps: (points, { floor, period }) => points
    .map(([x]) => `M${x},${floor}V${MARGIN.top}h${period}V${floor}Z`)
    .join(""),
};

function roundTicks(low, high) {
  const rough = (high - low || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.floor(low / step);
  const count = Math.max(Math.ceil(high / step) - first, 1) + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function dayTicks(first, last, room) {
  const step = [1, 7, 14, 28, 56, 91, 182, 364].find((days) => (last - first) / days <= room) ?? 728;
  const start = Math.ceil(first / step);
  const parts = step > 56 ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
  return Array.from({ length: Math.floor(last / step) - start + 1 }, (_, index) => {
    const day = (start + index) * step;
    return [day, day ? dateAt(day, parts) : "Today"];
  });
}

function legend({ shape, style, label }) {
  const swatch = shape === "line" ? "M0,5H18" : "M0,0H18V10H0Z";
  const key = svg("svg", { width: 18, height: 10 }, svg("path", { class: style, d: swatch }));
  return html("span", { class: "muted" }, key, label);
}

// `marks` are [day, label] pairs, and `periodDays` is the width of a bar.
function chart(title, allLayers, { width, height, marks = [], periodDays = 0 }) {
  const layers = allLayers.filter((layer) => layer.points.length);
  const points = layers.flatMap((layer) => layer.points);
  const days = points.map(([day]) => day);
  const values = points.flatMap((point) => point.slice(1));
  const [first, last] = [Math.min(0, ...days), Math.max(1, ...days)];
  const ticks = roundTicks(Math.min(0, ...values), Math.max(0, ...values));
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (day) => MARGIN.left + ((day - first) / (last - first)) * (right - MARGIN.left);
  const y = (value) => value === null
    ? null
    : bottom - ((value - ticks[0]) / (ticks.at(-1) - ticks[0])) * (bottom - MARGIN.top);
  const label = (text, left, top, anchor) =>
    svg("text", { x: left, y: top, "text-anchor": anchor }, text);
  const short = numbers({ notation: "compact", maximumSignificantDigits: 3 });
  const scale = { floor: y(0), period: x(periodDays) - x(0) };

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
  );
  const caption = html("figcaption", {}, html("b", {}, title), layers.map(legend));
  return html("figure", {}, caption, drawing);
}
