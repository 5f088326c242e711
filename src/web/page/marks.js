// Colours ranges of the input, in a copy of it that lies behind the editor.

/** @typedef {[start: number, end: number]} InputRange */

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
    $("marks").replaceChildren(fragment(errors.length || picked ? [...parts, "\n\n"] : []));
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
