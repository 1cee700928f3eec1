// The scorecard: for each measure its latest weeks together, and a chart of every week.

const PARTS = { purchasing: ["Purchasing", "item"], tanks: ["Tanks", "site"] };

function scoreChart({ part, measure, label, unit }, width) {
  const weeks = plan.scorecard.filter((week) => week.part === part && week.measure === measure);
  const series = (name) => weeks.filter((week) => week[name] !== null).map((week) => [dayOf(week.week_start), week[name]]);
  return chart(label, [
    { shape: "line", style: "unaided", points: series("promised") },
    { shape: "line", style: "expected", points: series("achieved") },
    { shape: "dots", style: "dots", points: series("achieved") },
  ], { width, height: 120, isSmall: true, format: unit === "days" ? roughly : tenths });
}

function scoreCard(score) {
  return html(
    "div",
    { class: `card${score.is_missed ? " alarm" : ""}` },
    html("p", {}, html("b", {}, score.label), " ", score.is_missed && tag("Missed", "danger")),
    html("p", {}, html("strong", {}, score.achieved), " ", score.promised && html("small", {}, `${score.promised} ${score.measure.startsWith("service") ? "promised" : "expected"}`)),
    html("small", {}, `${score.meaning} ${several(score.subjects, PARTS[score.part][1])}, ${several(score.weeks, "week")}.`),
  );
}

for (const [part, scores] of groupBy(plan.standing, (score) => score.part)) {
  const cards = scores.map(scoreCard);
  document.getElementById("scorecard").append(html("h4", {}, PARTS[part][0]), html("div", { class: "scores" }, cards));
  cards.forEach((card, place) => card.append(scoreChart(scores[place], card.firstChild.clientWidth)));
}
