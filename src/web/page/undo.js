// One undo for all that changes the input. The browser's own forgets everything when a script sets
// the text, so typing is undone here too.

const DRAFT = ["input", "project", "dialect"];
// Typing of one kind is one step, until it pauses for this many milliseconds.
const PAUSE = 1000;
// To remove fewer characters than this is only to correct a slip, and needs no place on the shelf.
const SLIP = 8;
// The steps hold no more characters than this.
const UNDO_SIZE = 64 << 20;

// A step is a draft with its selection. It `isReplaced` if other text took the place of much of it.
const undo = {
  past: [],
  future: [],
  lastEdit: null,

  // After a reload, the steps are the texts on the shelf.
  start() {
    const drafts = shelf.drafts().filter((draft) => draft.input !== $("input").value);
    this.past = drafts.map((draft) => ({ ...draft, isReplaced: true }));
    this.showButtons();
  },
  present() {
    const { selectionStart, selectionEnd } = $("input");
    return { ...Object.fromEntries(DRAFT.map((id) => [id, $(id).value])), selection: [selectionStart, selectionEnd] };
  },
  // Call this before the input changes.
  record(isReplaced, more) {
    const step = { ...this.present(), isReplaced, ...more };
    this.keepUndone();
    if (isReplaced) keep(step);
    // Looking through the examples adds no steps between the student and their text.
    if (!isReplaced || more || isOwnWork(step.input) || !this.past.length) this.past.push(step);
    let size = 0;
    this.past.splice(0, this.past.findLastIndex(({ input }) => (size += input.length) > UNDO_SIZE));
    this.future = [];
    this.lastEdit = null;
    this.showButtons();
  },
  beforeEdit({ inputType, timeStamp, isComposing }) {
    const { value, selectionStart, selectionEnd } = $("input");
    const selected = selectionEnd - selectionStart;
    const isSameKind = this.lastEdit?.inputType === inputType;
    const goesOn = isSameKind && (isComposing || (!selected && timeStamp - this.lastEdit.timeStamp < PAUSE));
    if (!goesOn) this.record(selected > 0 && selected >= Math.min(SLIP, value.length));
    this.lastEdit = { inputType, timeStamp };
  },
  back() {
    const from = this.future[0] ?? this.present();
    this.move(this.past, this.future);
    // The newest text would be lost if the student now typed in an older one, or closed the page.
    if (this.future.at(-1)?.isReplaced) keep(from);
  },
  // Call this before what could be redone is forgotten.
  keepUndone() {
    if (this.future[0]?.input.length >= $("input").value.length + SLIP) keep(this.future[0]);
  },
  forward() {
    this.move(this.future, this.past);
  },
  move(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push({ ...this.present(), isReplaced: step.isReplaced, ...("pasted" in step && { pasted: $("pasted").value }) });
    [...DRAFT, "pasted"].forEach((id) => step[id] !== undefined && ($(id).value = step[id]));
    if (step.selection) $("input").setSelectionRange(...step.selection);
    this.lastEdit = null;
    this.showButtons();
    notify(null);
    changed();
  },
  showButtons() {
    enable($("undo"), this.past.length > 0);
    enable($("redo"), this.future.length > 0);
  },
};

function keep(draft) {
  if (!shelf.add(draft)) notify(() => say("notKept"));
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
