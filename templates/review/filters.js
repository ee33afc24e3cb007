// The boxes above the matrix. Each further column of the requirements gets one too.
const MOST_CHOICES = 30; // a column with more different cells is searched as text

function columnFilter(header, cells) {
  const choices = [...new Set(cells)].filter(Boolean).sort();
  const option = (value, label) => make("option", { value }, label.slice(0, 40));
  const isChoice = choices.length <= MOST_CHOICES;
  const box = isChoice ? make("select", {}, option("", words.all), choices.map(own => option(own, own))) : make("input", { type: "search" });
  const accepts = cell => !box.value || (isChoice ? cell === box.value : fits(cell, box.value));
  return { header, accepts, field: make("label", {}, `${header} `, box) };
}

function startFilters(filters) {
  const rows = [...document.querySelectorAll("table.matrix > tbody > tr")];
  const cellsOf = new Map(data.requirements.map(own => [own.id, new Map(own.columns)]));
  const headers = new Set([...cellsOf.values()].flatMap(cells => [...cells.keys()]));
  const columns = [...headers].map(header => columnFilter(header, [...cellsOf.values()].map(cells => cells.get(header))));
  filters.querySelector("output").before(...columns.map(column => column.field));
  const chosen = name => filters.querySelector(`[name=${name}]`).value;

  function isShown(row) {
    const id = row.cells[0].textContent, cells = cellsOf.get(id) ?? new Map();
    if (chosen("status") && row.dataset.status !== chosen("status")) return false;
    if (chosen("review") && row.dataset.review !== chosen("review")) return false;
    if (chosen("means") && !row.dataset.means.split("|").includes(chosen("means"))) return false;
    if (chosen("text") && !fits([id, textOf(id), ...cells.values()].join(" "), chosen("text"))) return false;
    return columns.every(column => column.accepts(cells.get(column.header) ?? ""));
  }

  function count() {
    filters.querySelector("output").value = filled(words.shown, { count: rows.filter(row => !row.hidden).length, total: rows.length });
  }

  filters.hidden = false;
  filters.addEventListener("input", () => {
    for (const row of rows) row.hidden = !isShown(row);
    count();
  });
  count();
}
