"use strict";

// Every table can be searched, sorted by any column, and walked with the arrow keys.
for (const box of document.querySelectorAll(".table")) {
  const [search, body] = [box.querySelector("input"), box.querySelector("tbody")];
  const rows = [...body.rows];
  const shown = Number(box.dataset.shown);
  const headings = [...box.querySelectorAll("thead th")];

  // The later rows of a long table get their cells only when they are shown or printed.
  const waiting = (row) => row.dataset.cells?.split("\t") ?? [];
  const cellsOf = (row) => (row.texts ??= [...[...row.cells].map((cell) => cell.textContent), ...waiting(row)]);
  const textOf = (row) => (row.text ??= [row.dataset.names, ...cellsOf(row)].join(" ").toLowerCase());
  const complete = (row) => {
    for (const [index, text] of waiting(row).entries()) {
      Object.assign(row.insertCell(), { textContent: text, className: headings[index + 1].className });
    }
    delete row.dataset.cells;
  };
  window.addEventListener("beforeprint", () => rows.forEach(complete));
  window.matchMedia("print").addEventListener("change", () => rows.forEach(complete));

  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    let found = 0;
    for (const row of [...body.rows]) {
      row.hidden = !words.every((word) => textOf(row).includes(word));
      row.toggleAttribute("data-more", !row.hidden && ++found > shown);
      if (!row.hidden && found <= shown) complete(row);
    }
    const more = found > shown ? ` The first ${shown} are shown; search or sort for the others.` : "";
    box.querySelector(".count").textContent = `${found} of ${rows.length} listed.${more}`;
  };
  search.addEventListener("input", filter);
  filter();

  const collator = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) =>
    heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      headings.forEach((other) => (other.ariaSort = null));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";

      const number = (text) => parseFloat(text.replaceAll(",", ""));
      const compare = heading.classList.contains("n") ? (a, b) => number(a) - number(b) : collator.compare;
      const keyed = rows.map((row) => [cellsOf(row)[column].trim(), row]);
      // Empty cells come last either way.
      keyed.sort(([a], [b]) => (a && b ? sign * compare(a, b) : !a - !b));
      body.replaceChildren();
      for (const [, row] of keyed) body.append(row);
      filter();
    }),
  );

  box.querySelector(".rows").addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const listed = [...body.querySelectorAll("tr[tabindex]:not([hidden], [data-more])")];
    if (event.key === "Enter" && listed.includes(event.target)) event.target.click();
    if (!step || listed.length === 0) return;
    event.preventDefault();
    listed[listed.indexOf(event.target) + step]?.focus();
  });
}
