"use strict";

// Every table can be searched, sorted by any column, and walked with the arrow keys.
for (const box of document.querySelectorAll(".table")) {
  const [search, body] = [box.querySelector("input"), box.querySelector("tbody")];
  const rows = [...body.rows];
  const cellsOf = (row) => [...row.cells].map((cell) => cell.textContent);
  const texts = rows.map((row) => [row.dataset.names, ...cellsOf(row)].join(" ").toLowerCase());

  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    rows.forEach((row, i) => (row.hidden = !words.every((word) => texts[i].includes(word))));
    box.querySelector(".count").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} listed.`;
  };
  search.addEventListener("input", filter);
  filter();

  const collator = new Intl.Collator("en", { numeric: true });
  box.querySelectorAll("thead th").forEach((heading, column, headings) =>
    heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      headings.forEach((other) => (other.ariaSort = null));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";

      const number = (text) => parseFloat(text.replaceAll(",", ""));
      const compare = heading.classList.contains("n") ? (a, b) => number(a) - number(b) : collator.compare;
      const keyed = rows.map((row) => [row.cells[column].textContent.trim(), row]);
      // Empty cells come last either way.
      keyed.sort(([a], [b]) => (a && b ? sign * compare(a, b) : !a - !b));
      body.replaceChildren(...keyed.map(([, row]) => row));
    }),
  );

  box.querySelector(".rows").addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const listed = [...body.querySelectorAll("tr[tabindex]:not([hidden])")];
    if (event.key === "Enter" && listed.includes(event.target)) event.target.click();
    if (!step || listed.length === 0) return;
    event.preventDefault();
    listed[listed.indexOf(event.target) + step]?.focus();
  });
}
