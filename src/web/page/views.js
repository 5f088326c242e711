// The four views. The first of them is in run.js.

/**
 * @typedef {object} View
 * @property {() => Array} question What the view asks of the engine.
 * @property {() => string} language The name of the language in which it reads the input, if it does.
 * @property {() => void} clear
 * @property {(answer: any, job: Job) => string | Promise<string>} show Returns the words for the status line.
 * @property {(parts: Part[]) => void} [showParts] Shows what has come ahead of the answer.
 * @property {(word: string, job: Job) => Promise<string>} [showUnfinished] Stands for `show` when no answer came.
 */

// The page would be slow with more formatted text than this.
const MOST_TEXT = 1 << 20;

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

const pairs = {
  question: () => ["pairs", languageDialect(), $("input").selectionStart, $("input").value],
  language: () => sayProject($("project").value),
  clear: () => $("picture").replaceChildren(),
  show(answer) {
    marks.set(answer?.error ? [answer.error.mark] : []);
    if (answer?.error) return this.clear(), say("hasError", { error: sayError(answer.error) });
    if (!answer?.boxes) return this.clear(), say(answer ? "tooLarge" : "noExpression");
    const { cell, width, height } = answer;
    const svg = shape("svg", { width, height, role: "img", "aria-label": answer.title });
    for (const [x, y, ends] of answer.boxes) {
      const slash = ends ? `M${x + cell} ${y + cell}l${cell} ${-cell}` : "";
      svg.append(shape("path", { d: `M${x} ${y}h${2 * cell}v${cell}h${-2 * cell}z m${cell} 0v${cell}${slash}` }));
    }
    for (const [x1, y1, x2, y2] of answer.arrows) {
      const head = x1 === x2 ? "l-4 -8h8z" : "l-8 -4v8z";
      svg.append(shape("line", { x1, y1, x2, y2 }), shape("circle", { cx: x1, cy: y1, r: 3, class: "solid" }));
      svg.append(shape("path", { d: `M${x2} ${y2}${head}`, class: "solid" }));
    }
    svg.append(...answer.labels.map(([x, y, text]) => shape("text", { x, y }, text)));
    $("picture").replaceChildren(svg);
    return say("atCursor") + answer.title;
  },
};

const compare = {
  question: () => ["compare", $("project").value, 0, $("input").value, $("pasted").value],
  // A report may show that it is of another project than the chosen one.
  language() {
    const project = String(this.answer?.project ?? $("project").value);
    return project === "scheme" ? "" : sayProject(project);
  },
  clear() {
    this.answer = null;
    $("difference").replaceChildren();
    $("use-case").hidden = true;
  },
  show(answer) {
    this.clear();
    this.answer = answer;
    if (answer?.source === "noProject") return say("noProject");
    if (!$("pasted").value.trim()) return "";
    if (!answer || answer.source === "cut") return say(answer ? "cut" : "tooMuch");
    const colour = (line) => (line.startsWith("    - ") ? "expected" : line.startsWith("    + ") ? "yours" : "");
    const lines = (isChinese() ? answer.chinese : answer.text).split("\n").map((line) => span(line + "\n", colour(line)));
    const isOnlyExpected = answer.source === "expected";
    $("difference").replaceChildren(...(answer.text ? lines : [say(isOnlyExpected ? "onlyExpected" : "same")]));
    $("use-case").hidden = [null, $("input").value].includes(answer.case);
    if (answer.input && $("use-case").hidden) marks.set([], answer.input);
    return answer.text ? say(isOnlyExpected ? "damaged" : "legend") : "";
  },
};

const format = {
  question: () => ["format", $("dialect").value, Math.max(1, Math.min(9999, Math.trunc($("width").value) || 100)), $("input").value],
  language: () => $("dialect").value,
  clear() {
    $("formatted").replaceChildren();
    enable($("use-formatted"), false);
    enable($("use-repaired"), false);
  },
  show(answer) {
    const { text, error, repaired, changes, doubt } = (this.answer = answer);
    enable($("use-formatted"), !error);
    enable($("use-repaired"), Boolean(repaired));
    $("use-repaired").textContent = say(repaired && doubt ? "useSuggestion" : "useRepaired");
    marks.set(error ? [error.mark] : []);
    if (error) {
      const warning = doubt ? "\n\n" + say("onlyGuess") + say(doubt) : "";
      const advice = repaired ? say("wouldRepair", { changes: sayChanges(changes) }) + warning : say("noRepair") + say(doubt ?? "NotBrackets");
      $("formatted").replaceChildren(span(sayError(error) + "\n\n", "yours message"), span(advice, "message"));
      return "";
    }
    $("formatted").replaceChildren(text.slice(0, MOST_TEXT));
    return text.length > MOST_TEXT ? say("tooMuch") : "";
  },
};

/** @type {Record<string, View>} */
const VIEWS = { run, pairs, compare, format };
