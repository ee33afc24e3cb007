// What the panel shows at each address: a title, then its content.
const homeLink = home => home && make("p", {}, make("a", { class: "ref", href: `#${home.id}` }, words.home));

function findingsPart(id) {
  const rows = findingsOn(id).map(number => document.getElementById(`finding-${number}`)).filter(Boolean);
  return part(words.findings, list(rows, findingLink));
}

const findingLink = row => make("a", { href: `#${row.id}` }, `${row.cells[0].textContent} ${row.cells[2].textContent.slice(0, 300)}`);

const views = new Map(Object.entries({
  trace(id, row) {
    const entry = entries.get(id), home = homeOf("value", id);
    if (!entry) return views.get("graph")([...arguments].join("/")); // a requirement's id may hold a slash
    const steps = [...home?.querySelectorAll(".step") ?? []].flatMap(step => [copyOf(step), " "]);
    const how = [!entry.rows && steps.length > 0 && make("div", { class: "math" }, steps), ...[entry.method, entry.citation].map(text => text && make("p", {}, text))];
    const one = entry.rows?.[row], places = one ? [one] : entry.rows?.slice(0, MOST) ?? (entry.source ? [entry.source] : []);
    const byFile = grouped(places.map(place => [place[0], place]));
    const sources = [...new Set(places.map(place => place[0]))].flatMap(file => excerpt(byFile(file), entry.header, one || !entry.rows ? 1 : 0));
    if (!one && entry.rows?.length > MOST) sources.push(make("p", { class: "note" }, filled(words.more, { count: entry.rows.length - MOST })));
    const resting = list(restingOn(id), requirementLink);
    return [
      entry.label,
      entry.value && make("p", { class: "big" }, entry.value),
      make("p", { class: "note" }, id, entry.exact && ` · ${words.exact}: ${entry.exact}`),
      homeLink(home),
      part(words.equation, how.filter(Boolean)),
      part(words.inputs, list([...new Set(entry.from)], entryLink)),
      part(words.source, sources.length || !entry.from.length ? sources : sourcesBeneath(id)),
      findingsPart(id),
      part(words.resting, resting.length ? resting : [make("p", {}, words.none)]),
      part(words.users, list(usersOf(id), entryLink)),
      commentsPart({ on: "value", about: id, seen: entry.value?.slice(0, LONGEST) || undefined }),
    ];
  },

  graph(id) {
    const own = requirements.get(id), home = homeOf("requirement", id);
    if (!own) return null;
    const status = home?.querySelector(".status"), criterion = home?.querySelector(".math");
    return [
      id,
      make("p", { class: "given" }, status && copyOf(status), " ", textOf(id)),
      criterion && copyOf(criterion),
      homeLink(home),
      part(words.graph, [graphOf(id)]),
      part(words.source, excerpt([own.source])),
      part(words.requirements, list(own.children, requirementLink)),
      findingsPart(id),
      make("p", {}, make("a", { class: "ref", href: address("review", id) }, words.review)),
    ];
  },

  source(file, line, column, sheet) {
    const place = [file, Number(line), sheet ?? "", column ?? ""];
    const isHere = other => other?.[0] === file && other[1] === place[1] && other[2] === place[2];
    const read = data.entries.filter(entry => isHere(entry.source) || entry.rows?.some(isHere));
    return [
      placeName(place),
      excerpt([place], read.find(entry => entry.header)?.header).slice(1),
      homeLink(homeOf("file", file)),
      part(words.users, list(read.map(entry => entry.id), entryLink)),
    ];
  },

  search(query = "") {
    const found = [
      part(words.requirements, list([...requirements.keys()].filter(id => fits(`${id} ${textOf(id)}`, query)), requirementLink)),
      part(words.values, list(data.entries.filter(own => fits(`${own.id} ${own.label} ${own.value ?? ""}`, query)).map(own => own.id), entryLink)),
      part(words.findings, list([...document.querySelectorAll("tr[id^=finding-]")].filter(row => fits(row.textContent, query)), findingLink)),
    ].flat();
    return [`${words.search}: ${query}`, found.length ? found : make("p", {}, words.none)];
  },
}));

// A result has no line of its own, so it shows the nearest lines that it was worked out from.
function sourcesBeneath(id) {
  const read = beneath([id]).map(name => entries.get(name)).filter(entry => entry.rows || entry.source?.[1]);
  const shown = read.slice(0, 4).flatMap(entry => excerpt(entry.rows?.filter(row => row[0] === entry.rows[0][0]).slice(0, 8) ?? [entry.source], entry.header, 0));
  return read.length > 4 ? [...shown, ...list(read.slice(4).map(entry => entry.id), entryLink)] : shown;
}

function fits(text, query) {
  const plain = text.toLowerCase();
  return query.toLowerCase().split(/\s+/).every(word => plain.includes(word));
}
