// Turns the page's links into addresses of the panel, and starts the search and the filters.
const content = make("div", {});
const closer = make("button", { type: "button", class: "close" }, words.close);
const panel = make("aside", { id: "panel", hidden: "", "aria-labelledby": "panel-title" }, closer, notice, content);
const query = make("input", { type: "search", "aria-label": words.search, placeholder: `${words.search} ( / )` });
let opener = null;

function show() {
  const [view, ...parts] = location.hash.slice(1).split("/");
  const isOpen = views.has(view) && parts.length > 0, hadFocus = panel.contains(document.activeElement);
  if (isOpen && panel.hidden) opener = document.activeElement;
  panel.hidden = !isOpen;
  document.documentElement.classList.toggle("with-panel", isOpen);
  if (!isOpen) return hadFocus && !document.getElementById(view) && opener?.focus({ preventScroll: true });
  const [title, ...rest] = views.get(view)(...parts.map(decoded)) ?? [words.unknown];
  const heading = make("h2", { id: "panel-title", tabindex: -1 }, title);
  content.replaceChildren(heading, ...rest.flat().filter(Boolean));
  notice.textContent = "";
  panel.scrollTop = 0;
  if (document.activeElement !== query) heading.focus({ preventScroll: true });
}

function go(hash, replace = false) {
  history[replace ? "replaceState" : "pushState"](null, "", hash || location.href.split("#")[0]);
  show();
}

function relink() {
  for (const link of document.querySelectorAll("a[href^='#value-']:not(.ref)")) link.setAttribute("href", `#trace/${link.getAttribute("href").slice(7)}`);
  for (const link of document.querySelectorAll("a[data-at]")) {
    const [line, column, ...sheet] = link.dataset.at.split(" ");
    if (line !== "0") link.setAttribute("href", address("source", decoded(link.getAttribute("href").slice(6)), line, column, sheet.join(" ")));
  }
  for (const statement of document.querySelectorAll(".statement")) {
    statement.querySelector("h2")?.append(make("a", { class: "to-graph", href: `#graph/${statement.id.slice(12)}` }, words.graph));
  }
}

// A cell of a table stands for its row, and any other number in a statement for its requirement.
function onClick(event) {
  if (event.target.closest("a, #panel") || String(getSelection())) return;
  const row = event.target.closest("table[data-of] > tbody > tr"), statement = event.target.closest("span.n")?.closest(".statement");
  const home = event.target.closest("span.n")?.closest("[id^='value-']");
  if (row) go(address("trace", row.closest("table").dataset.of, row.sectionRowIndex));
  else if (statement) go(`#graph/${statement.id.slice(12)}`);
  else if (home) go(`#trace/${home.id.slice(6)}`);
}

function onKey(event) {
  if (event.key === "Escape" && !panel.hidden) go("");
  if (event.key === "/" && !event.target.closest("input, select, textarea")) { event.preventDefault(); query.select(); query.focus(); }
  if (event.key === "Enter" && event.target === query) { event.preventDefault(); panel.querySelector("a")?.focus(); }
}

document.body.prepend(make("div", { class: "search" }, make("a", { href: "#review/" }, words.review), make("span", { role: "search" }, query)));
document.body.append(panel);
relink();
addReviewLinks();
document.querySelectorAll(".filters").forEach(startFilters);
closer.addEventListener("click", () => go(""));
query.addEventListener("input", () => go(query.value.trim() && address("search", query.value.trim()), location.hash.startsWith("#search/")));
document.addEventListener("click", onClick);
document.addEventListener("keydown", onKey);
addEventListener("popstate", show); // also after a click on a link
show();
