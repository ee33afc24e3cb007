// A reviewer's decisions and comments. The browser keeps them, for each document and each name.
// The saved file is read by evidence/reading/package/review_file.py.
const review = data.review;
const STORE = `evidence review of ${review.document}`;
const nameKey = name => name.normalize("NFKC").toLowerCase().trim().split(/\s+/).join(" ");
const stamp = time => new Date(time).toISOString().replace(/\.\d+Z$/, "Z");
const storage = { held: { name: "", people: [] }, works: true };

// It is read again before each change, since the report may be open in two tabs.
function loadStorage() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORE));
    if (storage.works && Array.isArray(stored?.people)) storage.held = stored;
  } catch {
    storage.works = false;
  }
}

function change(edit) {
  loadStorage();
  edit();
  try {
    localStorage.setItem(STORE, JSON.stringify(storage.held));
  } catch {
    storage.works = false;
  }
}

// The name belongs to this tab. Another tab may be somebody else's.
loadStorage();
let reviewer = storage.held.name;
const isMine = record => nameKey(record.by) === nameKey(reviewer);

function myWork() {
  let work = storage.held.people.find(isMine);
  if (!work) {
    work = { by: reviewer, decisions: [], comments: [], drafts: [] };
    storage.held.people.push(work);
  }
  return work;
}

function setReviewer(name) {
  reviewer = name;
  change(() => { storage.held.name = name; });
}

// What this report holds already has been imported, and need not be saved again.
const myLastReview = id => requirements.get(id)?.reviews.filter(isMine).sort((a, b) => Date.parse(a.when) - Date.parse(b.when)).at(-1);

function newDecisions() {
  const isImported = own => new Date(myLastReview(own.id)?.when) >= new Date(own.when);
  return myWork().decisions.filter(own => !isImported(own));
}

function newComments() {
  const isImported = own => review.comments.some(other => isMine(other) && other.when === own.when && other.about === own.about);
  return myWork().comments.filter(own => !isImported(own));
}

const myDecision = id => newDecisions().find(own => own.id === id);
const isOnThisReport = own => JSON.stringify(own.fingerprint) === JSON.stringify(requirements.get(own.id)?.fingerprint);

function withdraw(id) {
  change(() => { myWork().decisions = myWork().decisions.filter(own => own.id !== id); });
}

// A decision comes after the last one, even if this computer's clock is slow.
function decide(id, decision, note) {
  const last = Date.parse(myLastReview(id)?.when) || 0;
  const when = stamp(Math.max(Date.now(), last + 1000));
  withdraw(id);
  change(() => myWork().decisions.push({ id, when, decision, note: note || undefined, fingerprint: requirements.get(id).fingerprint }));
}

function addComment(subject, text) {
  change(() => myWork().comments.push({ ...subject, when: stamp(Date.now()), revision: review.revision, text }));
}

function removeComment(comment) {
  change(() => { myWork().comments = myWork().comments.filter(own => JSON.stringify(own) !== JSON.stringify(comment)); });
}

const draftOf = place => myWork().drafts.find(own => own.place === place)?.text ?? "";

function keepDraft(place, text) {
  change(() => {
    const others = myWork().drafts.filter(own => own.place !== place);
    myWork().drafts = text ? [...others, { place, text, at: location.hash }] : others;
  });
}

// The requirements with no decision of this reviewer on what the report now shows.
function awaiting() {
  const decided = new Set(newDecisions().filter(isOnThisReport).map(own => own.id));
  const all = [...requirements.values()].filter(own => !decided.has(own.id));
  const unseen = all.filter(own => !myLastReview(own.id));
  return {
    changed: all.filter(own => myLastReview(own.id)?.changes.length).map(own => own.id),
    needed: unseen.filter(own => own.needsReview).map(own => own.id),
    others: unseen.filter(own => !own.needsReview).map(own => own.id),
  };
}

function saveFile() {
  loadStorage();
  const saved = { format: 1, document: review.document, by: reviewer, decisions: newDecisions(), comments: newComments() };
  // JSON leaves these characters as they are, and the reader takes them only as escapes.
  const escaped = char => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify(saved, null, 1).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, escaped);
  const name = `review ${review.document} ${reviewer}`.replace(/[^\p{L}\p{N}]+/gu, "-");
  const link = make("a", { download: `${name}.json`, href: URL.createObjectURL(new Blob([text], { type: "application/json" })) });
  link.click();
  return link.download;
}
