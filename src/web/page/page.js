// The page's state, and what joins its parts.

const KEPT = [...DRAFT, "pasted", "width"];
const state = { view: "run", locale: navigator.language, ...settings.load() };

const isChinese = () => state.locale.startsWith("zh");
const languageDialect = (project = $("project").value) => (project === "scheme" ? "scheme" : "ourscheme");

function currentSettings() {
  const locale = state.isChosen && { locale: state.locale, isChosen: true };
  return { ...fieldValues(KEPT), view: state.view, ...locale };
}

function remember() {
  if (!settings.save(currentSettings())) notify(() => say("notKept"));
}

function showView(name) {
  state.view = name in VIEWS ? name : "run";
  // A hidden view was not kept up to date.
  if ($(state.view).hidden) VIEWS[state.view].clear();
  for (const other in VIEWS) {
    $(other).hidden = other !== state.view;
    $(`tab-${other}`).ariaSelected = String(other === state.view);
  }
  changed();
}

function translatePage() {
  document.documentElement.lang = isChinese() ? "zh-Hant-TW" : "en";
  document.querySelectorAll("[data-say]").forEach((element) => (element.textContent = say(element.dataset.say)));
  $("encoding").placeholder = say("automatic");
  notify(notice);
}

// Puts in a text, and any of its language and dialect, as one step that can be undone.
function replaceInput(draft) {
  if (draft.input !== $("input").value) undo.record(Object.keys(draft), true);
  Object.entries(draft).forEach(([id, value]) => ($(id).value = value));
  changed();
}

// A browser puts the cursor after a text that a script sets, and Pairs draws what is at the cursor.
function showStartOfInput() {
  $("input").setSelectionRange(0, 0);
  $("input").scrollTo(0, 0);
}

function replaceProgram(project, input) {
  notify(null);
  replaceInput({ input, project, dialect: languageDialect(project) });
  showStartOfInput();
}

function connectViews() {
  Object.keys(VIEWS).forEach((name, index, names) => {
    onClick($(`tab-${name}`), () => showView(name));
    $(`tab-${name}`).addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = $(`tab-${names.at((index + step) % names.length)}`);
      next.focus();
      next.click();
    });
  });
  onClick($("output"), ({ target }) => run.pick(target));
  $("output").addEventListener("keydown", (event) => {
    const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (!step) return;
    event.preventDefault();
    const picked = $("output").querySelector(".picked");
    run.pick(picked ? picked[step] : $("output").firstElementChild);
  });
  // These buttons use the view's answer, so a click waits if a new one is on its way.
  const onFreshClick = (id, action) =>
    onClick($(id), () => (document.body.ariaBusy === "false" ? action() : (jobs.waitingButton = $(id))));
  onFreshClick("use-formatted", () => {
    notify(null);
    replaceInput({ input: format.answer.text });
  });
  onFreshClick("use-repaired", () => {
    const { repaired, changes } = format.answer;
    notify(() => say("repaired", { changes: sayChanges(changes) }));
    replaceInput({ input: repaired });
  });
  onFreshClick("use-case", () => {
    replaceProgram(String(compare.answer.project), compare.answer.case);
    $("pasted").focus();
  });
}

function connect() {
  $("project").addEventListener("input", () => ($("dialect").value = languageDialect()));
  KEPT.forEach((id) => $(id).addEventListener("input", changed));
  for (const [name, [project, text]] of Object.entries(EXAMPLES)) {
    const button = $("examples").appendChild(document.createElement("button"));
    button.dataset.say = name;
    onClick(button, () => replaceProgram(project, text));
  }
  $("input").addEventListener("scroll", () => marks.follow());
  for (const type of ["keyup", "pointerup"]) $("input").addEventListener(type, () => state.view === "pairs" && changed());
  onClick($("stop"), () => engine.stop());
  addEventListener("keydown", ({ key, isComposing }) => key === "Escape" && !isComposing && engine.stop());
  onClick($("locale"), () => {
    Object.assign(state, { locale: isChinese() ? "en" : "zh", isChosen: true });
    translatePage();
    changed();
  });
  addEventListener("pagehide", () => {
    remember();
    undo.keepUndone();
    // Another tab may have saved over the text that this one shows.
    if (load("localStorage", LATEST)?.input !== $("input").value) keep(undo.present());
  });
  connectViews();
  connectUndo();
  connectFiles();
}

// The full list of dialects comes later, so until then it has those that a control can choose.
function offerDialects(names) {
  const chosen = $("dialect").value;
  $("dialect").replaceChildren(...[...new Set(names)].filter(Boolean).map((name) => new Option(name)));
  $("dialect").value = chosen;
}

offerDialects(["ourscheme", "scheme", state.dialect, ...shelvedDrafts().map((draft) => draft.dialect)]);
$("input").value = EXAMPLES.lists[1];
KEPT.forEach((id) => id in state && ($(id).value = state[id]));
$("dialect").value ||= languageDialect();
showStartOfInput();
connect();
translatePage();
showView(state.view);
undo.start();
// A value that this tab has only shown is no change of its own.
settings.known = currentSettings();
askOnce("dialects", "-", 0, "").then(offerDialects);
