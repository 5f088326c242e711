// The crate, in a worker that can be thrown away.

function workerMain() {
  onmessage = async ({ data: { module, request } }) => {
    try {
      const json = (start, length) => JSON.parse(new TextDecoder().decode(new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0)));
      const env = { milliseconds: Date.now, send_part: (start, length) => postMessage({ part: json(start, length) }) };
      const { exports } = await WebAssembly.instantiate(module, { env });
      const start = exports.request(request.length) >>> 0;
      new Uint8Array(exports.memory.buffer, start, request.length).set(request);
      const length = exports.respond();
      postMessage({ answer: json(exports.response(), length) });
    } catch {
      postMessage({ failure: "failed" });
    }
  };
}

const WORKER = URL.createObjectURL(new Blob([`(${workerMain})()`], { type: "text/javascript" }));

const MODULE = (async () => {
  const packed = Uint8Array.from(atob(document.getElementById("module").textContent), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
})();

// Answers one question at a time. A new one stops the one before, which then fails as "stopped".
class Engine {
  #worker = null;
  #reject = null;

  async ask([task, setting, number, first, second = ""], onPart) {
    const module = await MODULE;
    const bytes = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);
    const texts = [bytes(first), bytes(second)];
    const parts = [bytes(`${task} ${setting} ${number} ${texts[0].length}\n`), ...texts];
    const request = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    parts.reduce((at, part) => (request.set(part, at), at + part.length), 0);
    this.stop();
    this.#worker ??= new Worker(WORKER);
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      this.#worker.onmessage = ({ data }) => {
        if (data.part) return onPart(data.part);
        this.#reject = null;
        data.failure ? reject(data.failure) : resolve(data.answer);
      };
      this.#worker.postMessage({ module, request });
    });
  }

  stop() {
    if (!this.#reject) return;
    this.#reject("stopped");
    this.close();
  }

  close() {
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = this.#reject = null;
  }
}

// Asks a question that nothing else can stop.
function askOnce(...question) {
  const engine = new Engine();
  return engine.ask(question).finally(() => engine.close());
}
