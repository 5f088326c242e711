// The four views. Each asks its question, and shows the answer with a word for the status line.

// The page would be slow with more replies than this to pick from, or more text to show.
const MOST_REPLIES = 5000;
const MOST_TEXT = 1 << 20;

// Colours ranges of the input, in a copy of it that lies behind the editor.
const marks = {
  errors: [],
  picked: null,
  set(errors, picked = null) {
    Object.assign(this, { errors, picked });
    const text = $("input").value + " ";
    const wide = errors.map(([start, end]) => [start, Math.max(end, start + 1)]).sort((a, b) => a[0] - b[0]);
    const cuts = [...new Set([0, text.length, ...wide.flat(), ...(picked ?? [])])].sort((a, b) => a - b);
    let next = 0;
    const parts = cuts.slice(1).map((end, index) => {
      const start = cuts[index];
      while (wide[next]?.[1] <= start) next++;
      const isPicked = picked && picked[0] <= start && start < picked[1];
      return span(text.slice(start, end), wide[next]?.[0] <= start ? "error" : isPicked ? "picked" : "");
    });
    $("marks").replaceChildren(...(errors.length || picked ? [...parts, "\n\n"] : []));
    this.follow();
  },
  follow() {
    $("marks").scrollTo($("input").scrollLeft, $("input").scrollTop);
  },
  pick(range) {
    const input = $("input");
    const top = (input.value.slice(0, range[0]).split("\n").length - 1) * parseFloat(getComputedStyle(input).lineHeight);
    if (top < input.scrollTop || top > input.scrollTop + input.clientHeight - 40) input.scrollTop = top - input.clientHeight / 3;
    input.setSelectionRange(...range);
    this.set(this.errors, range);
  },
};

const run = {
  question: () => ["run", $("project").value, 0, $("input").value],
  show(isWhole, parts) {
    // The course's dialog starts with a greeting, whose input is the test number if there is one.
    const greeting = $("project").value === "scheme" ? null : parts[0];
    const all = parts.slice(greeting ? 1 : 0);
    let room = MOST_TEXT;
    const fitting = (text) => text.slice(0, Math.max(0, (room -= text.length) + text.length));
    const shown = all.slice(0, MOST_REPLIES);
    const replies = shown.map(({ text, input, mark }) => Object.assign(span(fitting(text), mark ? "reply error" : "reply"), { input }));
    const rest = fitting(all.slice(MOST_REPLIES).map(({ text }) => text).join(""));
    $("output").replaceChildren(greeting?.text ?? "", ...replies, rest);
    marks.set(shown.map(({ mark }) => mark).filter(Boolean));
    return !isWhole || room < 0 ? say("tooMuch") : (greeting?.input[1] ? say("skipped") + " " : "") + say("pick");
  },
  // Keeps the replies so far, and names the expression that never gave one.
  async showUnfinished(word, parts) {
    this.show(true, parts);
    const text = $("input").value;
    const range = await askOnce("next", languageDialect(), parts.at(-1)?.input[1] ?? 0, text).catch(() => null);
    if (!range || text !== $("input").value) return say(word);
    marks.set([...marks.errors, range]);
    const expression = text.slice(...range).replace(/\s+/g, " ").replace(/^(.{60}).+/u, "$1…");
    return say("unfinished", { line: text.slice(0, range[0]).split("\n").length, expression }) + say(word);
  },
  pick(reply) {
    if (!reply?.input) return;
    $("output").querySelector(".picked")?.classList.remove("picked");
    reply.classList.add("picked");
    reply.scrollIntoView({ block: "nearest" });
    marks.pick(reply.input);
  },
};

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

const pairs = {
  question: () => ["pairs", $("dialect").value, $("input").selectionStart, $("input").value],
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
  clear() {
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

const VIEWS = { run, pairs, compare, format };
