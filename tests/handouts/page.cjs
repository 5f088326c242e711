// ourscheme.html, from disk, in Chromium. Set SCREENSHOTS to a folder to get pictures of it.
const { test, after } = require("node:test");
const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const executablePath = execSync("command -v chromium", { encoding: "utf8" }).trim();
const browser = chromium.launch({ executablePath, args: ["--disable-quic"] });
const problems = [];
after(async () => {
  await (await browser).close();
  assert.deepEqual(problems, []);
});

async function open(options = {}) {
  const page = await (await browser).newPage({ viewport: { width: 1100, height: 560 }, locale: "en-US", ...options });
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || problems.push(request.url()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  await page.goto(pathToFileURL("target/dist/ourscheme.html").href);
  page.read = async (selector) => (await page.waitForSelector("body[aria-busy=false]"), page.textContent(selector));
  page.shoot = (name) => process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
  await page.read("#output");
  return page;
}

test("cases give the dialog's output", async () => {
  const page = await open();
  const transcripts = process.env.TRANSCRIPTS;
  const folders = [["4", "tests/cases/eval"], ...(transcripts ? ["1", "2", "3", "4"].map((n) => [n, `${transcripts}/${n}`]) : [])];
  for (const [project, folder] of folders) {
    for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".in"))) {
      await page.selectOption("#project", name.startsWith("project-2") ? "2" : project);
      await page.$eval("#input", (input, text) => {
        input.value = text;
        input.dispatchEvent(new Event("input"));
      }, fs.readFileSync(`${folder}/${name}`, "utf8"));
      const expected = fs.readFileSync(`${folder}/${name.replace(/in$/, "out")}`, "utf8");
      assert.equal((await page.read("#output")).trimEnd(), expected.trimEnd(), name);
    }
  }
});

test("keys reach the input", async () => {
  const page = await open();
  await page.click("#input");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("(a bc");
  await page.keyboard.press("Backspace");
  assert.equal(await page.inputValue("#input"), "(a b");
});

test("an error is marked, and a reply picks its expression", async () => {
  const page = await open();
  await page.fill("#input", '((a . b) "功" 3.14159)\n(1 . 2 3) dropped\n"open\n(exit)\n');
  await page.read("#output");
  assert.deepEqual(await page.locator("#marks .error").allTextContents(), ["3", '"open']);
  await page.press("#output", "ArrowDown");
  assert.equal(await page.read("#marks .picked"), '((a . b) "功" 3.14159)');
  await page.shoot("run");
  await page.click("#tab-pairs");
  await page.read("#picture");
  assert.deepEqual(await page.locator("svg text").allTextContents(), ["a", "b", '"功"', "3.14159"]);
  await page.shoot("pairs");
});

test("output and reports are compared, in Chinese, in the dark, on a phone", async () => {
  const page = await open({ locale: "zh-TW", colorScheme: "dark", viewport: { width: 375, height: 1100 } });
  const [right, wrong] = ["1.500", "1.5"].map((reply) => `Welcome to OurScheme!\n\n> ${reply}\n\n> \nThanks for using OurScheme!`);
  await page.fill("#input", "1.5 (exit)");
  await page.click("#tab-compare");
  await page.fill("#pasted", right);
  assert.equal(await page.read("#difference"), "完全相同。");
  for (const pasted of [wrong, `Input為>>1\n1.5\n(exit)<<\n正確的輸出應該是>>${right}<<\n你的輸出是>>${wrong}<<`]) {
    await page.fill("#pasted", pasted);
    assert.match(await page.read("#difference"), /運算式的回應[^]*\| 1\.5[^]*- >·1\.500↵\n *\+ >·1\.5↵/);
  }
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.shoot("phone");
});

test("a file is decoded and formatted, and all text stays text", async () => {
  const page = await open();
  const hostile = "<img src=x onerror=alert(1)></script>";
  const buffer = Buffer.concat([Buffer.from('(when "'), Buffer.from([0xa5, 0x5c]), Buffer.from(`"\r\n"${hostile}")`)]);
  await page.setInputFiles("#file", { name: `${hostile}.el`, mimeType: "text/plain", buffer });
  await page.waitForSelector("#format:not([hidden])");
  assert.equal(await page.read("#formatted"), `(when "功"\n  "${hostile}")\n`);
  for (const view of ["run", "pairs"]) {
    await page.click(`#tab-${view}`);
    assert.ok((await page.read(`#${view}`)).includes("<img src=x"));
  }
  assert.equal(await page.locator("img").count(), 0);
});

test("a runaway can be stopped, and the input survives a reload", async () => {
  const page = await open();
  await page.selectOption("#project", "scheme");
  await page.fill("#input", "(let loop () (loop))");
  await page.click("#stop");
  assert.match(await page.read("#status"), /Stopped/);
  await page.reload();
  assert.equal(await page.inputValue("#input"), "(let loop () (loop))");
  await page.fill("#input", "(define (f) (+ 1 (f))) (f) (> (current-second) 0)");
  assert.match(await page.read("#output"), /recursion too deep[^]*#t/);
});

test("a missing bracket is put right on request", async () => {
  const page = await open();
  await page.setInputFiles("#file", { name: "a.el", mimeType: "text/plain", buffer: Buffer.from("(a\n  (b)\n") });
  await page.click("#use-repaired");
  assert.equal(await page.inputValue("#input"), "(a\n  (b))\n");
});

test("the page carries the notices of the crates in it", async () => {
  const page = await open();
  await page.click("#notices summary");
  const notices = await page.innerText("#notices pre");
  assert.match(notices, /^ {2}nom \d[^]*Geoffroy Couprie/m);
  assert.doesNotMatch(notices, /^ {2}clap /m);
});

test("what the first release of the page kept opens whole", async () => {
  const page = await open();
  const kept = { input: "(功 . 1)", project: "3", pasted: "> 1", dialect: "racket", width: "72" };
  const stored = JSON.stringify({ ...kept, view: "format", locale: "zh-TW", isChosen: true });
  await page.addInitScript((stored) => localStorage.setItem("ourscheme", stored), stored);
  await page.reload();
  for (const [id, value] of Object.entries(kept)) assert.equal(await page.inputValue(`#${id}`), value);
  assert.equal(await page.read("#formatted"), "(功 . 1)\n");
  assert.equal(await page.textContent("#tab-format"), "排版");
});

test("a page that is closed before it is ready loses nothing", async () => {
  const page = await open();
  await page.click("#tab-format");
  await page.selectOption("#dialect", "racket");
  await page.addInitScript(() => (Worker.prototype.postMessage = () => {}));
  await page.reload();
  await page.reload();
  assert.equal(await page.evaluate(() => JSON.parse(localStorage.getItem("ourscheme")).dialect), "racket");
});
