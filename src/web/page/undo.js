// One undo for all that changes the input. The browser's own forgets everything when a script sets
// the text, so typing is undone here too.

const DRAFT = ["input", "project", "dialect"];
// Typing of one kind is one step, until it pauses for this many milliseconds.
const PAUSE = 1000;
// To remove fewer characters than this is only to correct a slip, and needs no place on the shelf.
const SLIP = 8;
// To erase key by key is common, and would crowd the shelf. So it takes half of the text, or this many characters.
const LONG_ERASURE = 80;
// The steps hold no more characters than this.
const UNDO_SIZE = 64 << 20;

/**
 * @typedef {object} Step The page as it was before a change.
 * @property {Draft & {pasted?: string}} values
 * @property {string[]} fields Those that the change set. To undo it leaves the others as they are.
 * @property {boolean} isReplaced Whether other text took the place of much of the input.
 * @property {InputRange} selection
 */

const undo = {
  /** @type {Step[]} */
  past: [],
  /** @type {Step[]} */
  future: [],
  lastEdit: null,
  /** @type {{before: Draft, isKept: boolean} | null} The deletions since the last other change, however slow. */
  erasure: null,

  // After a reload, the steps are the texts on the shelf.
  start() {
    const drafts = shelvedDrafts().filter((draft) => draft.input !== $("input").value);
    this.past = drafts.map((draft) => ({ values: draft, fields: DRAFT, isReplaced: true, selection: [0, 0] }));
    this.showButtons();
  },
  /** @returns {Draft} */
  present() {
    return fieldValues(DRAFT);
  },
  /**
   * @param {string[]} fields
   * @param {boolean} isReplaced
   * @returns {Step}
   */
  presentStep(fields, isReplaced) {
    const { selectionStart, selectionEnd } = $("input");
    return { values: fieldValues([...DRAFT, ...fields]), fields, isReplaced, selection: [selectionStart, selectionEnd] };
  },
  /**
   * Call this before a change to these fields.
   * @param {string[]} fields
   * @param {boolean} isReplaced
   */
  record(fields, isReplaced) {
    const step = this.presentStep(fields, isReplaced);
    const last = this.past.at(-1);
    this.keepUndone();
    if (isReplaced) keep(step.values);
    if (last && isReplaced && !isOwnWork(step.values.input)) {
      // Looking through the examples adds no steps between the student and their text.
      const added = fields.filter((id) => !last.fields.includes(id));
      last.values = { ...last.values, ...fieldValues(added) };
      last.fields = [...last.fields, ...added];
    } else {
      this.past.push(step);
    }
    let size = 0;
    this.past.splice(0, this.past.findLastIndex(({ values }) => (size += values.input.length) > UNDO_SIZE));
    this.future = [];
    this.lastEdit = null;
    this.erasure = null;
    this.showButtons();
  },
  beforeEdit({ inputType, timeStamp, isComposing }) {
    const { value, selectionStart, selectionEnd } = $("input");
    const selected = selectionEnd - selectionStart;
    const isSameKind = this.lastEdit?.inputType === inputType;
    const goesOn = isSameKind && (isComposing || (!selected && timeStamp - this.lastEdit.timeStamp < PAUSE));
    const erasure = inputType.startsWith("delete") ? (this.erasure ?? { before: this.present(), isKept: false }) : null;
    if (!goesOn) this.record(["input"], selected > 0 && selected >= Math.min(SLIP, value.length));
    this.lastEdit = { inputType, timeStamp };
    this.erasure = erasure;
  },
  // Shelves the text as it was before an erasure, once enough of it is gone.
  afterEdit() {
    if (!this.erasure || this.erasure.isKept) return;
    const { before } = this.erasure;
    const left = $("input").value;
    const enough = Math.min(LONG_ERASURE, Math.max(SLIP, before.input.length / 2));
    if (left.trim() && before.input.length - left.length < enough) return;
    keep(before);
    this.erasure.isKept = true;
  },
  back() {
    const from = this.future[0]?.values ?? this.present();
    this.move(this.past, this.future);
    // The newest text would be lost if the student now typed in an older one, or closed the page.
    if (this.future.at(-1)?.isReplaced) keep(from);
  },
  // Call this before what could be redone is forgotten.
  keepUndone() {
    const newest = this.future[0]?.values;
    if (newest?.input.length >= $("input").value.length + SLIP) keep(newest);
  },
  forward() {
    this.move(this.future, this.past);
  },
  /**
   * @param {Step[]} from
   * @param {Step[]} to
   */
  move(from, to) {
    const step = from.pop();
    if (!step) return;
    const project = $("project").value;
    to.push(this.presentStep(step.fields, step.isReplaced));
    step.fields.forEach((id) => step.values[id] !== undefined && ($(id).value = step.values[id]));
    $("input").setSelectionRange(...step.selection);
    this.lastEdit = null;
    this.erasure = null;
    this.showButtons();
    const restored = $("project").value;
    notify(restored === project ? null : () => say("languageRestored", { language: sayProject(restored) }));
    changed();
  },
  showButtons() {
    enable($("undo"), this.past.length > 0);
    enable($("redo"), this.future.length > 0);
  },
};

/** @param {Draft} draft */
function keep(draft) {
  ownShelf.add(draft);
  if (!sharedShelf.add(draft)) notify(() => say("notKept"));
}

function connectUndo() {
  const input = $("input");
  input.addEventListener("beforeinput", (event) => {
    // These come from the browser's menu.
    const direction = { historyUndo: "back", historyRedo: "forward" }[event.inputType];
    if ($("reopen").hidden) notify(null);
    if (!direction) return undo.beforeEdit(event);
    event.preventDefault();
    undo[direction]();
  });
  input.addEventListener("input", () => undo.afterEdit());
  input.addEventListener("compositionstart", () => (undo.lastEdit = null));
  addEventListener("keydown", (event) => {
    const hasOwnUndo = event.target !== input && event.target.matches("textarea, input");
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.isComposing || hasOwnUndo) return;
    const direction = { z: event.shiftKey ? "forward" : "back", y: event.ctrlKey && "forward" }[event.key.toLowerCase()];
    if (!direction) return;
    event.preventDefault();
    undo[direction]();
  });
  onClick($("undo"), () => undo.back());
  onClick($("redo"), () => undo.forward());
}
