// Keeps the view up to date. A job is one question to the engine, about the page as it now is.

/** @typedef {{parts: Part[]}} Job */

// A job starts once nothing has changed for this many milliseconds.
const QUIET = 80;
// The last answer stays this long after the last change, so that the view does not flicker at each key.
// From then on, the view shows the job's progress this often.
const PATIENCE = 300;

const engine = new Engine();

const jobs = {
  /** @type {Job | null} There is none between a change and the start of its job. */
  current: null,
  /** @type {number | undefined} */
  startTimer: undefined,
  /** @type {number | undefined} */
  progressTimer: undefined,
  /** @type {HTMLButtonElement | null} It was clicked before the answer that it uses had come. */
  waitingButton: null,

  async start() {
    const view = VIEWS[state.view];
    const job = { parts: [] };
    this.current = job;
    let status;
    try {
      const answer = await engine.ask(view.question(), (part) => job.parts.push(part));
      if (job === this.current) status = await view.show(answer, job);
    } catch (failure) {
      if (job === this.current) status = await showFailure(view, failure === "stopped" ? failure : "failed", job);
    }
    if (job === this.current) this.finish(status);
  },
  showProgress() {
    const view = VIEWS[state.view];
    if (this.current && view.showParts) view.showParts(this.current.parts);
    else view.clear();
    showLanguage();
    // A screen reader would say the status again each time that it was set.
    if ($("status").textContent !== say("running")) $("status").textContent = say("running");
    $("stop").hidden = false;
    this.awaitProgress();
  },
  awaitProgress() {
    clearTimeout(this.progressTimer);
    this.progressTimer = setTimeout(() => this.showProgress(), PATIENCE);
  },
  /** @param {string} status */
  finish(status) {
    clearTimeout(this.progressTimer);
    if (document.activeElement === $("stop")) $("input").focus({ preventScroll: true });
    $("stop").hidden = true;
    $("status").textContent = status;
    showLanguage();
    document.body.ariaBusy = "false";
    if (!this.waitingButton?.hidden) this.waitingButton?.click();
  },
};

/**
 * @param {View} view
 * @param {string} word
 * @param {Job} job
 * @returns {string | Promise<string>} The words for the status line.
 */
function showFailure(view, word, job) {
  if (view.showUnfinished) return view.showUnfinished(word, job);
  view.clear();
  return say(word);
}

function showLanguage() {
  const language = VIEWS[state.view].language();
  $("reading").textContent = language && say("readAs", { language });
}

// Call this whenever something changes that a view shows.
function changed() {
  jobs.current = null;
  jobs.waitingButton = null;
  document.body.ariaBusy = "true";
  // A long paste may come as an event for each line, so nothing here may take long.
  if ($("marks").firstChild) marks.set([]);
  clearTimeout(jobs.startTimer);
  jobs.startTimer = setTimeout(() => (remember(), jobs.start()), QUIET);
  jobs.awaitProgress();
}
