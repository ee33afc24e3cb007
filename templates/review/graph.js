// A requirement's trace graph, from its parents down to the files. An analysis is one box.
function graphOf(id) {
  const own = requirements.get(id), nodes = new Map(), edges = new Map();
  const node = (key, make) => { if (!nodes.has(key)) nodes.set(key, make()); return key; };
  const edge = (from, to) => from !== to && edges.set(`${from}\n${to}`, [from, to]);
  const box = (href, kind, ...content) => make(href ? "a" : "span", { class: `node ${kind}`, ...(href && { href }) }, ...content);
  const requirement = name => node(`r ${name}`, () => box(address("graph", name), `${requirements.get(name).status.replace(" ", "-")}${name === id ? " self" : ""}`, name));
  const file = name => node(`f ${name}`, () => box(`#file-${encoded(name)}`, "file", name));
  const owner = name => {
    const first = name.split(".")[0];
    if (!chapters.has(first)) return value(entries.has(first) ? first : name);
    return node(`a ${first}`, () => box(`#analysis-${encoded(first)}`, "analysis", chapters.get(first)));
  };
  const value = name => node(`v ${name}`, () => box(address("trace", name), "value", entries.get(name).label, make("b", {}, entries.get(name).value)));

  parentsOf(id).forEach(parent => edge(requirement(parent), requirement(id)));
  const self = requirement(id);
  own.children.slice(0, 12).forEach(child => edge(self, requirement(child)));
  if (own.children.length > 12) edge(self, node("more", () => box("", "file", filled(words.more, { count: own.children.length - 12 }))));
  own.documents.forEach(name => edge(self, file(name.replaceAll("\\", "/").replace(/^\.\//, ""))));
  own.from.forEach(name => { edge(self, value(name)); edge(value(name), owner(name)); });
  const files = new Set();
  for (const name of beneath(own.from)) {
    const entry = entries.get(name);
    entry.from.forEach(input => edge(owner(name), owner(input)));
    const places = entry.rows ?? (entry.source && !chapters.has(name.split(".")[0]) ? [entry.source] : []);
    for (const [source] of places) if (files.size < 12 || files.has(source)) { files.add(source); edge(owner(name), file(source)); }
  }

  const levels = new Map([...nodes.keys()].map(key => [key, 0]));
  for (let round = 0; round < nodes.size; round++) {
    for (const [from, to] of edges.values()) levels.set(to, Math.max(levels.get(to), levels.get(from) + 1));
  }
  const rows = grouped([...nodes].map(([key, element]) => [levels.get(key), element]));
  const lines = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const order = [...new Set(levels.values())].sort((a, b) => a - b);
  const graph = make("div", { class: "graph" }, lines, order.map(level => make("div", { class: "level" }, rows(level))));
  new ResizeObserver(() => lines.replaceChildren(...[...edges.values()].map(([from, to]) => {
    const [a, b] = [nodes.get(from), nodes.get(to)], path = document.createElementNS(lines.namespaceURI, "path");
    const [x1, y1, x2, y2] = [a.offsetLeft + a.offsetWidth / 2, a.offsetTop + a.offsetHeight, b.offsetLeft + b.offsetWidth / 2, b.offsetTop];
    path.setAttribute("d", `M${x1} ${y1}C${x1} ${y1 + 20} ${x2} ${y2 - 20} ${x2} ${y2}`);
    return path;
  }))).observe(graph);
  return make("div", { class: "excerpt plain" }, graph);
}
