"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);

// A longer table is slow to lay out, and nobody scrolls that far.
const mostRows = 300;

const shipments = all("#list tbody tr").map((row) => ({
  row,
  id: row.cells[0].textContent,
  text: [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" "),
  dispatches: row.dataset.dispatches.split(" "),
}));
let chosen = null;

const isCompanion = (other) =>
  chosen !== null && other !== chosen && other.dispatches.some((d) => chosen.dispatches.includes(d));

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  let matches = 0;
  for (const shipment of shipments) {
    const listed = words.every((word) => shipment.text.includes(word)) && ++matches <= mostRows;
    shipment.row.hidden = !listed && shipment !== chosen && !isCompanion(shipment);
  }
  const more = matches > mostRows ? ` The first ${mostRows} are listed; search for the rest.` : "";
  byId("count").textContent = `${matches} of ${shipments.length} match.${more}`;
}

function lightDispatches(scope) {
  for (const mark of all(`${scope} [data-dispatch]`)) {
    mark.classList.toggle("lit", chosen?.dispatches.includes(mark.dataset.dispatch) ?? false);
  }
}

function showTariff(lane) {
  const plot = byId(`tariff-${lane}`);
  if (!plot) return;
  byId("lane").value = lane;
  byId("tariff").replaceChildren(plot.content.cloneNode(true));
  lightDispatches("#tariff");
}

function choose(shipment) {
  chosen = shipment === chosen ? null : shipment;
  document.body.classList.toggle("choosing", chosen !== null);
  lightDispatches("#timeline");
  const lanes = all("#timeline i.lit").map((bar) => bar.closest(".lane").dataset.lane);
  for (const lane of all("[data-lane]")) lane.classList.toggle("lit", lanes.includes(lane.dataset.lane));
  for (const other of shipments) {
    other.row.classList.toggle("lit", other === chosen);
    other.row.classList.toggle("companion", isCompanion(other));
  }

  const companions = shipments.filter(isCompanion).map((other) => other.id);
  const company = companions.length > 0 ? `with ${companions.join(", ")}` : "alone";
  byId("chosen").textContent = chosen ? `${chosen.id} travels ${company}.` : "";
  byId("timeline").scrollTop = 0;
  showTariff(lanes[0] ?? byId("lane").value);
  filter();
}

for (const shipment of shipments) {
  shipment.row.addEventListener("click", () => choose(shipment));
  shipment.row.addEventListener("keydown", (event) => {
    if (event.key === "Enter") choose(shipment);
  });
}
for (const lane of all("[data-lane]")) lane.addEventListener("click", () => showTariff(lane.dataset.lane));
byId("search").addEventListener("input", filter);
byId("lane").addEventListener("change", (event) => showTariff(event.target.value));
showTariff(byId("lane").value);
filter();
