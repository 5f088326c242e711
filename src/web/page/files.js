// Opening a file, and opening it again in another encoding. The Encoding field is about the last
// file alone, since a text in the wrong encoding often decodes with no error.

// The last file, the field that it went into, and what that field then held.
let opened = null;
// Leaving the Encoding field to open a file starts two readings, and the later one counts.
let latestRequest = null;

// To Notepad, "ANSI" is the system's own encoding. Our students' is Big5.
function encodingLabel() {
  const label = $("encoding").value.replace(/\s/g, "") || "utf-8";
  if (label.toLowerCase() !== "ansi") return label;
  const systems = [[/^zh-(CN|SG|Hans)/, "gbk"], [/^ja/, "shift_jis"], [/^ko/, "euc-kr"]];
  return systems.find(([locales]) => locales.test(navigator.language))?.[1] ?? "big5";
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  // If a field is emptied while it has the focus, Firefox sees no change when its old text is typed again.
  $("encoding").blur();
  $("encoding").value = "";
  await readFile(file);
}

/** @param {File} file It is read in the encoding that the field names. */
async function readFile(file) {
  const request = {};
  latestRequest = request;
  $("reopen").hidden = true;
  const label = encodingLabel();
  const decode = (bytes) => askOnce("decode", label, 0, new Uint8Array(bytes), file.name);
  const found = await file.arrayBuffer().then(decode).catch(() => null);
  if (request !== latestRequest) return;
  const field = found?.isOutput ? $("pasted") : $("input");
  const word = !found ? "unreadable" : !found.isWhole ? "garbled" : label === "utf-8" ? "opened" : "openedAs";
  notify(() => say(word, { name: file.name, label }));
  if (!found) {
    // Another encoding may yet open it.
    if (opened?.file !== file) opened = { file, field, text: field.value };
    return;
  }
  if (found.isOutput) {
    if (field.value) undo.record(["pasted"], false);
    field.value = found.text;
    showView("compare");
  } else {
    replaceInput({ input: found.text, dialect: found.dialect || languageDialect() });
    showStartOfInput();
    // A student's file may be taken for Scheme, and is still there to be run.
    if (!["", "ourscheme", "guile"].includes(found.dialect)) showView("format");
  }
  opened = { file, field, text: field.value };
}

function changeEncoding() {
  if (!opened) return notify(() => say("noFile"));
  if (opened.field.value === opened.text) return readFile(opened.file);
  notify(() => say("editsKept", { name: opened.file.name }));
  $("reopen").hidden = false;
}

function connectFiles() {
  onClick($("open"), () => $("file").click());
  onClick($("reopen"), () => readFile(opened.file).then(() => $("input").focus()));
  $("file").addEventListener("change", () => openFile($("file").files[0]).then(() => ($("file").value = "")));
  $("encoding").addEventListener("change", changeEncoding);
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    openFile(event.dataTransfer.files[0]);
  });
}
