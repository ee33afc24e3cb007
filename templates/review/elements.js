"use strict";
// The review tool. These files are joined into one script; see evidence/report/html.py.
// This one holds the ledger as a graph, and small makers of elements. Text is never parsed as HTML.
const data = JSON.parse(document.getElementById("trace-data").textContent);
const words = data.words;
const entries = new Map(data.entries.map(entry => [entry.id, entry]));
const requirements = new Map(data.requirements.map(own => [own.id, own]));
const chapters = new Map(data.chapters);
const excerpts = new Map(data.excerpts);
const MOST = 40;

function grouped(pairs) {
  const groups = new Map();
  for (const [key, value] of pairs) (groups.get(key) ?? groups.set(key, []).get(key)).push(value);
  return key => groups.get(key) ?? [];
}
const usersOf = grouped(data.entries.flatMap(entry => entry.from.map(id => [id, entry.id])));
const criteriaOn = grouped(data.requirements.flatMap(own => own.from.map(id => [id, own.id])));
const parentsOf = grouped(data.requirements.flatMap(own => own.children.map(id => [id, own.id])));
const findingsOn = grouped(data.findings.map(([number, id]) => [id, number]));

function reached(starts, next) {
  const found = new Set(starts);
  for (const id of found) next(id).forEach(other => found.add(other));
  return [...found];
}
const beneath = ids => reached(ids, id => entries.get(id).from);
const restingOn = id => reached(reached([id], usersOf).flatMap(criteriaOn), parentsOf);

// As in evidence/report/outline.py.
const encoded = id => id.replace(/[^A-Za-z0-9_.-]/gu, char => `~${char.codePointAt(0).toString(16)}~`);
const decoded = text => text.replace(/~([0-9a-f]{1,5})~/g, (_, code) => String.fromCodePoint(parseInt(code, 16)));
const homeOf = (kind, id) => document.getElementById(`${kind}-${encoded(id)}`);
const address = (view, ...parts) => `#${view}/${parts.map(part => encoded(String(part))).join("/")}`;
const filled = (pattern, values) => pattern.replace(/\{(\w+)\}/g, (_, name) => values[name]);

function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children.flat().filter(child => child || child === 0));
  return element;
}

function copyOf(element) {
  const copy = element.cloneNode(true);
  [copy, ...copy.querySelectorAll("[id]")].forEach(part => part.removeAttribute("id"));
  return copy;
}

function list(items, show) {
  const rest = items.length > MOST && make("details", {}, make("summary", {}, filled(words.more, { count: items.length - MOST })));
  if (rest) rest.addEventListener("toggle", () => rest.append(make("ul", {}, items.slice(MOST).map(item => make("li", {}, show(item))))), { once: true });
  return items.length ? [make("ul", {}, items.slice(0, MOST).map(item => make("li", {}, show(item)))), rest] : [];
}

const part = (title, content) => content.length ? [make("h3", {}, title), ...content] : [];

function entryLink(id) {
  const entry = entries.get(id);
  return make("a", { href: address("trace", id) }, entry.label, entry.value && make("b", {}, ` ${entry.value}`), make("span", { class: "id" }, ` ${id}`));
}

function requirementLink(id) {
  const status = homeOf("requirement", id)?.querySelector(".status");
  return make("a", { href: address("graph", id) }, status && copyOf(status), ` ${id} `, make("span", { class: "note" }, textOf(id).slice(0, 90)));
}

const textOf = id => homeOf("requirement", id)?.querySelector(".text")?.textContent ?? "";
const placeName = ([file, line, sheet, column]) => file + (sheet ? `:${sheet}${line ? `!${column}${line}` : ""}` : line ? `:${line}` : "");

// The lines or rows at these places, which are marked, with their neighbours and a header.
function excerpt(places, header, context = 1) {
  const [file, , sheet] = places[0];
  const known = excerpts.get(file)?.[sheet] ?? {};
  const marked = new Map(places.map(place => [place[1], place[3]]));
  const wanted = [...marked.keys()].flatMap(line => [line - context, line, line + context]);
  const lines = [...new Set([header?.[1], ...wanted])].filter(line => Object.hasOwn(known, line)).sort((a, b) => a - b);
  const columns = sheet ? [...new Set(lines.flatMap(line => Object.keys(known[line])))].sort((a, b) => a.length - b.length || a.localeCompare(b)) : [];
  const cells = line => sheet ? columns.map(column => make("td", {}, known[line][column])) : make("td", { class: "line" }, known[line]);
  const rows = lines.map(line => make("tr", { class: marked.has(line) && context ? "marked" : "" }, make("th", {}, line), cells(line)));
  const head = sheet && make("tr", {}, make("th", {}), columns.map(column => make("th", {}, column)));
  const name = make("p", { class: "place" }, placeName(places.length > 1 ? [file, 0, sheet] : places[0]));
  return [name, rows.length > 0 && make("div", { class: "excerpt", tabindex: 0 }, make("table", {}, head, rows))];
}
