"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);

const shipments = all("#shipments tbody tr").map((row) => ({
  row,
  id: row.cells[0].textContent,
  dispatches: row.dataset.dispatches.split(" ").filter(Boolean),
}));
let chosen = null;

const isCompanion = (other) =>
  chosen !== null && other !== chosen && other.dispatches.some((d) => chosen.dispatches.includes(d));

function showTemplate(place, id) {
  if (byId(id)) byId(place).replaceChildren(byId(id).content.cloneNode(true));
  return byId(id) !== null;
}

function lightDispatches(scope) {
  for (const mark of all(`${scope} [data-dispatch]`)) {
    mark.classList.toggle("lit", chosen?.dispatches.includes(mark.dataset.dispatch) ?? false);
  }
}

function showTariff(lane) {
  if (showTemplate("tariff", `tariff-${lane}`)) byId("lane").value = lane;
  lightDispatches("#tariff");
}

// A terminal narrows the map, the timeline and the table of lanes. The map shows the heaviest of what is left.
function showLanes() {
  const terminal = byId("terminal").value;
  const touches = (lane) => terminal === "" || lane.dataset.ends.split(" ").includes(terminal);
  for (const lane of all("[data-ends]")) lane.classList.toggle("away", !touches(lane));
  for (const arc of all("#map .loaded:not(.away)").slice(Number(byId("heaviest").value))) arc.classList.add("away");
  const empties = byId("empties").checked ? Math.ceil(Number(byId("heaviest").value) / 2) : 0;
  const isWhole = byId("empties").checked && byId("heaviest").selectedIndex === 0;
  for (const arc of isWhole ? [] : all("#map .empty:not(.away)").slice(empties)) arc.classList.add("away");
  for (const mark of all("[data-terminal]")) mark.classList.toggle("lit", mark.dataset.terminal === terminal);
  showTemplate("flows", `terminal-${terminal || all("#map .loaded")[0]?.dataset.ends.split(" ")[0]}`);
}

function choose(shipment) {
  chosen = shipment === chosen ? null : shipment;
  document.body.classList.toggle("choosing", chosen !== null);
  lightDispatches("#timeline");
  const lanes = all("#timeline i.lit").map((bar) => bar.closest(".lane").dataset.lane);
  for (const lane of all("[data-lane]:not(.empty, tr)"))
    lane.classList.toggle("lit", lanes.includes(lane.dataset.lane));
  for (const other of shipments) {
    other.row.classList.toggle("lit", other === chosen);
    other.row.classList.toggle("companion", isCompanion(other));
  }

  const companions = shipments.filter(isCompanion).map((other) => other.id);
  const company = companions.length > 0 ? `travels with ${companions.join(", ")}` : "travels alone";
  byId("chosen").textContent = chosen ? `${chosen.id} ${lanes.length > 0 ? company : "is outsourced"}.` : "";
  byId("timeline")?.scrollTo(0, 0);
  showTariff(lanes[0] ?? byId("lane").value);
}

for (const shipment of shipments) shipment.row.addEventListener("click", () => choose(shipment));
for (const lane of all("[data-lane]")) lane.addEventListener("click", () => showTariff(lane.dataset.lane));
for (const mark of all("[data-terminal]")) {
  mark.addEventListener("click", () => {
    byId("terminal").value = byId("terminal").value === mark.dataset.terminal ? "" : mark.dataset.terminal;
    showLanes();
  });
}
for (const id of ["terminal", "heaviest", "empties"]) byId(id).addEventListener("change", showLanes);
byId("lane").addEventListener("change", (event) => showTariff(event.target.value));
showTariff(byId("lane").value);
showLanes();
