// What the page keeps in the browser. Every tab shares it, so a tab writes only what changed in it.
//
// localStorage "ourscheme"            The latest value of each control, from any tab.
// localStorage "ourscheme.earlier"    The shelf: texts that were put aside, the oldest first.
// sessionStorage "ourscheme"          What changed in this tab, so that a reload shows its own work.
// sessionStorage "ourscheme.earlier"  The texts that this tab put aside, so that those come back first.

const LATEST = "ourscheme";
const SHELF = "ourscheme.earlier";
// A browser gives a page room for about five million characters.
const MOST_SHELVED = 100;
const SHELF_SIZE = 2 << 20;

// A store is named, since even to look at one throws if the browser is set to keep nothing.
function load(store, key) {
  try {
    return JSON.parse(window[store].getItem(key));
  } catch {
    return null;
  }
}

// Says whether the value was kept.
function store(store, key, value) {
  try {
    window[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** @typedef {{input: string, project: string, dialect: string}} Draft A text with its language. */

class Shelf {
  #store;

  /** @param {"localStorage" | "sessionStorage"} store */
  constructor(store) {
    this.#store = store;
  }

  /** @returns {Draft[]} */
  drafts() {
    const drafts = load(this.#store, SHELF);
    return Array.isArray(drafts) ? drafts.filter((draft) => typeof draft?.input === "string") : [];
  }

  /**
   * Makes room by dropping the oldest drafts.
   * @param {Draft} draft
   * @returns {boolean} Whether the new one was kept.
   */
  add({ input, project, dialect }) {
    if (!isOwnWork(input)) return true;
    const others = this.drafts().filter((draft) => draft.input !== input);
    const drafts = [...others, { input, project, dialect }].slice(-MOST_SHELVED);
    const size = () => drafts.reduce((sum, draft) => sum + draft.input.length, 0);
    for (; drafts.length; drafts.shift()) {
      if (size() <= SHELF_SIZE && store(this.#store, SHELF, drafts)) return true;
    }
    return false;
  }
}

const sharedShelf = new Shelf("localStorage");
const ownShelf = new Shelf("sessionStorage");

/** @returns {Draft[]} All that was put aside. What should come back first is last. */
function shelvedDrafts() {
  const own = ownShelf.drafts();
  const ownTexts = new Set(own.map((draft) => draft.input));
  return [...sharedShelf.drafts().filter((draft) => !ownTexts.has(draft.input)), ...own];
}

const isOwnWork = (text) => Boolean(text?.trim()) && !Object.values(EXAMPLES).some(([, example]) => example === text);

const settings = {
  // The values that this tab last loaded or saved.
  known: {},
  load() {
    return (this.known = { ...load("localStorage", LATEST), ...load("sessionStorage", LATEST) });
  },
  // Says whether all was kept.
  save(values) {
    const changes = Object.fromEntries(Object.entries(values).filter(([name, value]) => this.known[name] !== value));
    if (!Object.keys(changes).length) return true;
    const latest = load("localStorage", LATEST) ?? {};
    // A text and its language are saved together, so that two tabs never mix theirs.
    if (DRAFT.some((name) => name in changes)) DRAFT.forEach((name) => (changes[name] = values[name]));
    const displacesOtherTab = "input" in changes && ![this.known.input, values.input].includes(latest.input);
    store("sessionStorage", LATEST, { ...load("sessionStorage", LATEST), ...changes });
    if (displacesOtherTab && !sharedShelf.add(latest)) return false;
    if (!store("localStorage", LATEST, { ...latest, ...changes })) return false;
    this.known = values;
    return true;
  },
};
