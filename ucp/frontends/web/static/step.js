// The view Step: the chart, the task in hand with its procedure, and the agenda.

import { call } from "./api.js";
import { $, $$, button, columnsIn, counted, el, fill, page, result, rove, svgOf } from "./dom.js";
import { currentText, on, store } from "./store.js";
import { quotation } from "./word.js";

const INPUT_ROW = 52;
const chart = $("#chart");
let moves = Promise.resolve(), showsTrace = false;

/** Moves are made in the order in which they were asked for. */
function move(kind, to = "") {
  const made = moves.then(async () => {
    const sentence = currentText();
    $("#step-empty").hidden = Boolean(sentence);
    $("#stepper").hidden = !sentence;
    if (sentence) show(await call("step", { sentence, move: kind, to, room: chart.clientWidth - 16, columns: columnsIn($("#task")) }));
  });
  moves = made.catch(() => {});
  return made.then(() => {});
}

function show(scene) {
  const hadFocus = $("#stepper").contains(document.activeElement);
  const inChart = scene.chart && scene.chart !== scene.stage ? `, in the chart of “${scene.chart}”` : "";
  $("#position").textContent = scene.result ? `Finished after ${counted(scene.position, "step")}`
    : scene.position ? `Step ${scene.position}${inChart}` : `At the start${inChart}`;
  fill($("#stages"), scene.stages.map((name) =>
    Object.assign(button(name, () => move("stage", name), ".small"), { ariaCurrent: name === scene.stage ? "step" : null })));
  $("#order").value = scene.order;
  $("#every-task").checked = scene.every_task;
  $("#hidden-edges").textContent = scene.hidden ? `${counted(scene.hidden, "older edge")} left out` : "";
  fill($("#edge"));
  showChart(scene);
  showTask(scene);
  showAgenda(scene);
  if (hadFocus && document.activeElement === document.body) $("[data-move=step]").focus({ preventScroll: true });
}

function showChart(scene) {
  const svg = svgOf(scene.picture), edges = $$(".edge", svg), { scrollLeft, scrollTop } = chart;
  svg.setAttribute("role", "group");
  chart.classList.toggle("low", !scene.chart);
  fill(chart, scene.chart && inputRow(svg), svg).scrollTo(scrollLeft, scrollTop);
  rove(edges, $(".edge.in-hand", svg) ?? edges[0]);
  for (const edge of edges) {
    const open = async () => fill($("#edge"), page((await call("edge", { number: Number(edge.dataset.edge), columns: columnsIn($("#task")) })).page));
    edge.addEventListener("click", open);
    edge.addEventListener("keydown", (event) => event.key === "Enter" && open());
  }
  // Only the chart scrolls to what is new, so that the buttons stay under the pointer.
  const part = ($(".edge.new", svg) ?? $(".edge.in-hand", svg) ?? $(".focus", svg))?.getBBox();
  if (!part) return;
  if (part.x < chart.scrollLeft || part.x + 80 > chart.scrollLeft + chart.clientWidth) chart.scrollLeft = part.x - chart.clientWidth / 3;
  if (part.y < chart.scrollTop + INPUT_ROW || part.y + 30 > chart.scrollTop + chart.clientHeight) chart.scrollTop = part.y - chart.clientHeight / 2;
}

/** A copy of the picture's top, which stays in sight while the edges scroll. */
function inputRow(svg) {
  const copy = svg.cloneNode(true), [, , width] = svg.getAttribute("viewBox").split(" ");
  for (const edge of $$(".edge", copy)) edge.remove();
  copy.setAttribute("viewBox", `0 0 ${width} ${INPUT_ROW}`);
  copy.setAttribute("height", INPUT_ROW);
  return el("div.input-row", { ariaHidden: "true" }, copy);
}

function showTask(scene) {
  if (scene.result) return fill($("#task"), el("h2", "The result"), result(scene.result));
  if (!scene.page) return fill($("#task"), el("h2", "The task in hand"), el("p.quiet",
    "A task joins an active edge (&), a rule that waits for more, with an inactive edge (*) that starts where it ends. Step runs the first task of the agenda."));
  const trace = el("details", { open: showsTrace }, el("summary.quiet", "Operator by operator"), page(scene.trace));
  trace.ontoggle = () => (showsTrace = trace.open);
  fill($("#task"),
    el("h2", scene.chart ? "The task in hand" : "The rule in hand"), page(scene.page), scene.trace !== scene.page && trace,
    scene.procedures.length > 0 && [el("h3", "The procedures that it ran"), scene.procedures.map((each, at) => quotation(each, at === 0))]);
}

function showAgenda({ chart, stage, tasks, waiting }) {
  const task = ([active, inactive], at) =>
    button([el("span.quiet", `${at + 1}. `), el("span.yellow", `& ${active}`), " ", el("span.cyan", `* ${inactive}`)], () => move("task", `${at + 1}`), ".plain.code");
  fill($("#agenda"),
    el("h2", `Agenda${waiting ? `: ${counted(waiting, "task")}` : ""}`),
    el("p.quiet", waiting ? "The first runs next. Click another to run it out of turn." : chart ? "It is empty: this chart is full." : `The stage ${stage} has none.`),
    el("div.stack", tasks.map(task)),
    waiting > tasks.length && el("p.quiet", `… and ${waiting - tasks.length} more`));
}

for (const each of $$("[data-move]")) each.onclick = () => move(each.dataset.move);
$("#until-form").onsubmit = (event) => (event.preventDefault(), move("until", $("#until").value));
$("#order").onchange = (event) => move("order", event.target.value);
$("#every-task").onchange = (event) => move("tasks", event.target.checked ? "all" : "useful");
for (const event of ["show step", "parsed", "grammar changed"]) on(event, () => store.view === "step" && move("stay"));
