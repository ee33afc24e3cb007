// What a reviewer sees in the panel: the list of what awaits, one requirement, and comments.
const LONGEST = 10000; // characters of a note or a comment
const notice = make("p", { role: "status", class: "notice" });

function button(label, act, kind = "") {
  const element = make("button", { type: "button", class: kind }, label);
  element.addEventListener("click", act);
  return element;
}

function redraw(message = "") {
  show();
  notice.textContent = message;
}

// A box whose text survives a reload.
function textBox(label, place) {
  const box = make("textarea", { rows: 3, maxlength: LONGEST });
  box.value = draftOf(place);
  box.addEventListener("input", () => keepDraft(place, box.value));
  return { box, field: make("label", {}, label, box), clear: () => keepDraft(place, "") };
}

function nameForm() {
  const input = make("input", { name: "reviewer", maxlength: 200, required: "", autocomplete: "name", value: reviewer });
  const form = make("form", { class: "name" }, make("label", {}, words.yourName, input), make("button", {}, words.useName));
  form.addEventListener("submit", event => {
    event.preventDefault();
    setReviewer(input.value.trim());
    redraw();
  });
  return form;
}

const said = (record, text) => [make("b", {}, `${record.by}, ${record.when.slice(0, 10)}: `), make("span", { class: "given" }, text)];

function storedComment(comment) {
  const answers = comment.answers.map(own => make("p", { class: "answer" }, said(own, own.text)));
  return make("div", {}, make("p", {}, `${comment.id} `, said(comment, comment.text)), answers.length ? answers : make("p", { class: "answer note" }, words.unanswered));
}

function unsentComment(comment) {
  const remove = button(words.remove, () => {
    removeComment(comment);
    redraw();
  });
  return make("p", {}, make("b", {}, `${comment.about || words.report}: `), make("span", { class: "given" }, comment.text), " ", remove);
}

// `subject` has `on` and `about`, and what the report shows there as `seen`.
function commentsPart(subject) {
  const isHere = own => own.on === subject.on && own.about === subject.about && (own.on !== "finding" || own.seen === subject.seen);
  const stored = review.comments.filter(isHere).map(storedComment);
  if (!reviewer) return part(words.comments, [...stored, nameForm()]);
  const { box, field, clear } = textBox(words.yourComment, JSON.stringify(subject));
  const add = button(words.addComment, () => {
    if (!box.value.trim()) return box.focus();
    addComment(subject, box.value.trim());
    clear();
    redraw(words.commentKept);
  });
  return part(words.comments, [...stored, ...newComments().filter(isHere).map(unsentComment), field, make("p", {}, add)]);
}

function reviewLink(id) {
  const link = requirementLink(id);
  link.setAttribute("href", address("review", id));
  return link;
}

function decisionWords(own) {
  const decision = own.decision === "accept" ? words.youAccepted : words.youRejected;
  return isOnThisReport(own) ? decision : `${decision} ${words.onEarlierReport}`;
}

function save() {
  const saved = filled(words.saved, { name: saveFile() });
  notice.textContent = myWork().drafts.length ? `${saved} ${words.leftOut}` : saved;
}

function queueView() {
  if (!reviewer) return [words.review, make("p", {}, words.nameFirst), nameForm()];
  const { changed, needed, others } = awaiting();
  const decisions = newDecisions(), comments = newComments();
  const counts = { waiting: changed.length + needed.length + others.length, decisions: decisions.length, comments: comments.length };
  const decided = own => make("div", {}, requirements.has(own.id) ? reviewLink(own.id) : own.id, make("p", { class: "note" }, decisionWords(own)));
  return [
    words.review,
    make("p", {}, filled(words.progress, counts)),
    decisions.length + comments.length > 0 && make("p", {}, button(words.save, save, "main")),
    part(words.unfinished, list(myWork().drafts, own => make("a", { href: `#${own.at.slice(1)}`, class: "ref" }, own.text.slice(0, 90)))),
    !storage.works && make("p", { class: "blocks" }, words.noStorage),
    part(words.changedSince, list(changed, reviewLink)),
    part(words.needed, list(needed, reviewLink)),
    part(words.notReviewed, list(others, reviewLink)),
    part(words.inOthers, list(review.cited, own => make("a", { href: `${own.address}#review/`, class: "ref" }, own.name))),
    part(words.yourDecisions, list(decisions, decided)),
    part(words.yourComments, comments.filter(own => own.on !== "report").map(unsentComment)),
    commentsPart({ on: "report", about: "" }),
    part(words.reviewer, [nameForm()]),
  ];
}

function changeLine(own) {
  const subject = own.entry ? make("a", { href: address("trace", own.entry), class: "ref" }, own.words) : own.words;
  return make("span", {}, subject, own.was && `: ${own.was} → ${own.now}`);
}

function sinceLastReview(id) {
  const last = myLastReview(id);
  if (!last) return [];
  const changes = list(last.changes, changeLine);
  return part(`${words.changedSince} (${last.when.slice(0, 10)})`, changes.length ? changes : [make("p", {}, words.unchanged)]);
}

function decisionPart(id) {
  if (!reviewer) return [];
  const { box, field, clear } = textBox(words.yourNote, `decision ${id}`);
  const settle = decision => {
    if (decision === "reject" && !box.value.trim()) {
      notice.textContent = words.sayWhy;
      return box.focus();
    }
    const order = Object.values(awaiting()).flat();
    const next = order[order.indexOf(id) + 1] ?? order.find(other => other !== id) ?? "";
    decide(id, decision, box.value.trim());
    clear();
    go(address("review", next));
    notice.textContent = `${id}: ${decisionWords(myDecision(id))}`;
  };
  const earlier = myDecision(id);
  const undo = button(words.withdraw, () => {
    withdraw(id);
    redraw();
  });
  return part(words.yourDecision, [
    earlier && make("p", {}, make("b", {}, decisionWords(earlier)), " ", earlier.note, " ", undo),
    field,
    make("p", {}, button(words.accept, () => settle("accept"), "main"), " ", button(words.reject, () => settle("reject"))),
  ]);
}

views.set("review", id => {
  if (!id) return queueView();
  if (!requirements.has(id)) return null;
  const home = homeOf("requirement", id);
  const status = home?.querySelector(".status"), details = home?.querySelector("dl");
  return [
    id,
    home?.querySelector(".context") && copyOf(home.querySelector(".context")),
    make("p", { class: "given" }, status && copyOf(status), " ", textOf(id)),
    sinceLastReview(id),
    details && make("div", { class: "details" }, copyOf(details)),
    decisionPart(id),
    commentsPart({ on: "requirement", about: id }),
    make("p", {}, make("a", { class: "ref", href: "#review/" }, words.backToList)),
  ];
});

views.set("finding", number => {
  const finding = review.findings.find(own => String(own.number) === number);
  if (!finding) return null;
  return [
    `F${number}`,
    make("p", {}, finding.seen),
    homeLink(document.getElementById(`finding-${number}`)),
    commentsPart({ on: "finding", about: finding.about, seen: finding.seen }),
  ];
});

function addReviewLinks() {
  for (const statement of document.querySelectorAll(".statement")) {
    statement.querySelector("h2")?.append(make("a", { class: "to-review", href: `#review/${statement.id.replace("requirement-", "")}` }, words.review));
  }
  for (const { number } of review.findings) {
    document.getElementById(`finding-${number}`)?.lastElementChild?.append(make("a", { class: "to-comment", href: address("finding", number) }, words.comment));
  }
}
