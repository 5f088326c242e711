// The Run view. It shows each reply as it arrives.

/**
 * @typedef {{text: string, input: InputRange, mark: InputRange | null}} Reply
 * @typedef {{preview: string, isCut: boolean}} Preview A piece of the reply that is being written.
 * @typedef {Reply | Preview} Part
 */

// The page would be slow with many replies to pick from, so after this many only errors can be picked.
const MOST_REPLIES = 5000;

const run = {
  /** @type {Part[]} The parts of the run that is on show. */
  parts: [],
  // How many of them have been shown.
  shownParts: 0,
  /** @type {Reply[]} */
  replies: [],
  preview: span("", "preview"),

  question: () => ["run", $("project").value, 0, $("input").value],
  language: () => sayProject($("project").value),
  clear() {
    this.parts = [];
    this.shownParts = 0;
    this.replies = [];
    this.preview.replaceChildren();
    $("output").replaceChildren(this.preview);
  },
  /** @param {Part[]} parts */
  showParts(parts) {
    if (parts !== this.parts) this.clear();
    this.parts = parts;
    const fresh = parts.slice(this.shownParts);
    this.shownParts = parts.length;
    const previewStart = fresh.findLastIndex((part) => "text" in part) + 1;
    if (previewStart > 0) this.addReplies(fresh.filter((part) => "text" in part));
    this.extendPreview(fresh.slice(previewStart));
  },
  /** @param {Reply[]} replies The first of them takes the place of its preview. */
  addReplies(replies) {
    const nodes = [];
    for (const reply of replies) {
      const isGreeting = !this.replies.length && this.hasGreeting();
      if (reply.mark || (!isGreeting && this.replies.length <= MOST_REPLIES)) {
        nodes.push(Object.assign(span(reply.text, reply.mark ? "reply error" : "reply"), { input: reply.input }));
      } else if (typeof nodes.at(-1) === "string") {
        nodes[nodes.length - 1] += reply.text;
      } else {
        nodes.push(reply.text);
      }
      this.replies.push(reply);
    }
    this.preview.replaceChildren();
    this.preview.before(fragment(nodes));
    if (replies.some((reply) => reply.mark)) marks.set(this.errors(), marks.picked);
  },
  /** @param {Preview[]} pieces */
  extendPreview(pieces) {
    if (!pieces.length) return;
    this.preview.append(pieces.map((piece) => piece.preview).join(""));
    if (pieces.at(-1).isCut) this.preview.append(span(say("previewCut"), "remark"));
  },
  // The course's dialog starts with a greeting, whose input is the test number if there is one.
  hasGreeting: () => $("project").value !== "scheme",
  /** @returns {InputRange[]} */
  errors() {
    return this.replies.map((reply) => reply.mark).filter(Boolean);
  },
  /**
   * @param {boolean} isWhole
   * @param {Job} job
   * @returns {string | Promise<string>}
   */
  show(isWhole, job) {
    if (!isWhole) return this.showUnfinished("tooMuch", job);
    this.showParts(job.parts);
    const hasTestNumber = this.hasGreeting() && this.replies[0].input[1] > 0;
    return (hasTestNumber ? say("skipped") + " " : "") + say("pick");
  },
  /**
   * Keeps the replies so far, and names the expression that never gave one.
   * @param {string} word
   * @param {Job} job
   * @returns {Promise<string>}
   */
  async showUnfinished(word, job) {
    this.showParts(job.parts);
    // With no greeting, the program had not started.
    if (this.hasGreeting() && !this.replies.length) return say(word);
    const text = $("input").value;
    const range = await askOnce("next", languageDialect(), this.replies.at(-1)?.input[1] ?? 0, text).catch(() => null);
    if (!range || job !== jobs.current) return say(word);
    marks.set([...this.errors(), range]);
    const expression = text.slice(...range).replace(/\s+/g, " ").replace(/^(.{60}).+/u, "$1…");
    return say("unfinished", { line: text.slice(0, range[0]).split("\n").length, expression }) + say(word);
  },
  /** @param {Element | null} reply */
  pick(reply) {
    // The ranges of an earlier run are those of an earlier text.
    if (!reply?.input || this.parts !== jobs.current?.parts) return;
    $("output").querySelector(".picked")?.classList.remove("picked");
    reply.classList.add("picked");
    reply.scrollIntoView({ block: "nearest" });
    marks.pick(reply.input);
  },
};
