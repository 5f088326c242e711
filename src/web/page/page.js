// The page's state and its controls.

const KEPT = ["input", "project", "pasted", "dialect", "width"];
const engine = new Engine();
const state = { view: "run", locale: navigator.language, ...recall() };
let timer, latest, opened;

const isChinese = () => state.locale.startsWith("zh");
const say = (word) => WORDS[word][Number(isChinese())];

function recall() {
  try {
    return JSON.parse(localStorage.getItem("ourscheme"));
  } catch {
    return null;
  }
}

function remember() {
  const kept = Object.fromEntries(KEPT.map((id) => [id, $(id).value]));
  try {
    localStorage.setItem("ourscheme", JSON.stringify({ ...kept, view: state.view, ...(state.isChosen && { locale: state.locale, isChosen: true }) }));
  } catch {
    $("notice").textContent = say("notKept");
  }
}

async function update() {
  const view = VIEWS[state.view];
  const turn = (latest = {});
  const slow = setTimeout(() => {
    $("stop").hidden = false;
    $("status").textContent = say("running");
  }, 300);
  let status;
  try {
    const answer = await engine.ask(...view.question());
    if (turn === latest) status = view.show(answer);
  } catch (failure) {
    if (turn === latest) view.clear();
    status = say(failure === "stopped" ? failure : "failed");
  }
  clearTimeout(slow);
  if (turn !== latest) return;
  $("stop").hidden = true;
  $("status").textContent = status;
  document.body.ariaBusy = "false";
}

function changed() {
  latest = null;
  document.body.ariaBusy = "true";
  // A long paste may come as an event for each line, so nothing here may take long.
  if ($("marks").firstChild) marks.set([]);
  clearTimeout(timer);
  timer = setTimeout(() => (remember(), update()), 80);
}

function showView(name) {
  state.view = name in VIEWS ? name : "run";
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
}

// What the user wrote can be brought back, however many examples follow it.
function replaceInput(text) {
  const old = $("input").value;
  if (old.trim() && old !== text && !Object.values(EXAMPLES).some(([, example]) => example === old)) {
    $("undo").hidden = false;
    $("undo").onclick = () => {
      $("undo").hidden = true;
      replaceInput(old);
    };
  }
  $("input").value = text;
  changed();
}

async function openFile(file) {
  if (!(opened = file)) return;
  const label = $("encoding").value.replace(/\s/g, "") || "utf-8";
  const decode = (bytes) => new Engine().ask("decode", label, 0, new Uint8Array(bytes), file.name);
  const found = await file.arrayBuffer().then(decode).catch(() => null);
  $("notice").textContent = say("opened") + file.name + (found?.isWhole ? "" : say(found ? "garbled" : "unreadable"));
  if (found?.isOutput) {
    $("pasted").value = found.text;
    showView("compare");
  } else if (found) {
    $("dialect").value = found.dialect || $("dialect").value;
    replaceInput(found.text);
    if (found.dialect) showView("format");
  }
}

function connect() {
  KEPT.forEach((id) => $(id).addEventListener("input", changed));
  Object.keys(VIEWS).forEach((name, index, names) => {
    $(`tab-${name}`).onclick = () => showView(name);
    $(`tab-${name}`).onkeydown = ({ key }) => {
      const next = $(`tab-${names.at((index + { ArrowLeft: -1, ArrowRight: 1 }[key]) % names.length)}`);
      if (key === "ArrowLeft" || key === "ArrowRight") next.focus(), next.click();
    };
  });
  for (const [name, [project, text]] of Object.entries(EXAMPLES)) {
    const button = $("examples").appendChild(document.createElement("button"));
    button.dataset.say = name;
    button.onclick = () => (($("project").value = project), replaceInput(text));
  }
  $("input").onscroll = () => marks.follow();
  for (const type of ["keyup", "pointerup"]) $("input").addEventListener(type, () => state.view === "pairs" && changed());
  $("output").onclick = ({ target }) => run.pick(target);
  $("output").onkeydown = (event) => {
    const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    const picked = $("output").querySelector(".picked");
    if (step) event.preventDefault(), run.pick(picked ? picked[step] : $("output").firstElementChild);
  };
  $("stop").onclick = () => engine.stop();
  $("open").onclick = () => $("file").click();
  $("file").onchange = () => openFile($("file").files[0]).then(() => ($("file").value = ""));
  $("encoding").onchange = () => openFile(opened);
  $("use-formatted").onclick = () => replaceInput(format.text);
  $("use-repaired").onclick = () => replaceInput(format.repaired);
  $("use-case").onclick = () => (($("project").value = compare.answer.project), replaceInput(compare.answer.case));
  $("locale").onclick = () => {
    Object.assign(state, { locale: isChinese() ? "en" : "zh", isChosen: true });
    translatePage();
    changed();
  };
  onpagehide = remember;
  // These are listeners, since an `on...` handler that returns false cancels its event.
  addEventListener("keydown", ({ key }) => key === "Escape" && engine.stop());
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  ondrop = (event) => {
    if (event.dataTransfer.files.length) event.preventDefault(), openFile(event.dataTransfer.files[0]);
  };
}

document.body.ariaBusy = "true";
$("input").value = EXAMPLES.lists[1];
// The list of dialects comes later, and the kept choice must not be lost if the page closes first.
$("dialect").append(new Option(state.dialect || "guile"));
KEPT.forEach((id) => id in state && ($(id).value = state[id]));
connect();
translatePage();
new Engine().ask("dialects", "-", 0, "").then((names) => {
  $("dialect").replaceChildren(...names.map((name) => new Option(name)));
  $("dialect").value = state.dialect || "guile";
  showView(state.view);
});
Object.keys(VIEWS).forEach((name) => ($(name).hidden = name !== state.view));
