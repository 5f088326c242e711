// ourscheme.html in Chromium or, with BROWSER=firefox, in Firefox.
const { test, after, afterEach } = require("node:test");
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { Tab, closeTabs, closeBrowser, isFirefox, problems } = require("./browser.cjs");

afterEach(closeTabs);
after(async () => {
  await closeBrowser();
  assert.deepEqual(problems, []);
});

// "功" in Big5, whose second byte is a backslash.
const big5 = (text) => Buffer.from(text.replaceAll("功", "\xa5\x5c"), "latin1");

test("text is typed, selected, cut, pasted and undone", async () => {
  const tab = await Tab.open();
  await tab.typeOver("#input", "(a bcx");
  await tab.press("Backspace", "Shift+ArrowLeft", "Shift+ArrowLeft", "Control+x");
  assert.equal(await tab.read("#input"), "(a ");
  await tab.press("Control+v", " ", "Control+v");
  await tab.type(")\n");
  assert.match(await tab.read("#output"), /> \( a\n {2}bc\n {2}bc\n\)/);
  await tab.press("Control+z", "Control+z", "Control+z");
  assert.equal(await tab.read("#input"), "(a bc ");
  await tab.press("Control+y", "Control+Shift+z");
  assert.equal(await tab.read("#input"), "(a bc bc)");
});

test("an input method's composition is one step", { skip: isFirefox && "its driver has no input method" }, async () => {
  const tab = await Tab.open();
  await tab.typeOver("#input", "(a ");
  const session = await tab.page.createCDPSession();
  for (const text of ["ㄍ", "ㄍㄨ", "ㄍㄨㄥ", "功"]) {
    await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    await tab.settled();
  }
  await session.send("Input.insertText", { text: "功" });
  await tab.type(")");
  assert.match(await tab.read("#output"), /\( a\n {2}功\n\)/);
  await tab.press("Control+z", "Control+z");
  assert.equal(await tab.read("#input"), "(a ");
});

test("Tab reaches every control", async () => {
  const tab = await Tab.open();
  const shared = "lists errors procedures macros locale open encoding undo redo input tab-run tab-pairs tab-compare tab-format";
  const own = { run: "output", pairs: "picture", compare: "pasted difference", format: "dialect width use-formatted use-repaired formatted" };
  for (const [view, controls] of Object.entries(own)) {
    await tab.click(`#tab-${view}`);
    await tab.click("label:has(#project) span");
    for (const expected of `${shared} ${controls} notices`.split(" ")) {
      await tab.press("Tab");
      assert.equal(await tab.focused(), expected);
    }
  }
});

test("each change is undone, back to the first, by the button or the keys", async () => {
  const tab = await Tab.open();
  const [typed, repaired, formatted] = ["(define (f x)\n     (g x)\n", "(define (f x)\n     (g x))\n", "(define (f x)\n  (g x))\n"];
  await tab.typeOver("#input", typed);
  await tab.click("#tab-format");
  assert.match(await tab.read("#formatted"), /unclosed list[^]*line 2, column 11: add \)/);
  await tab.click("#use-repaired");
  assert.equal(await tab.read("#notice"), "Repaired at line 2, column 11: add )");
  assert.equal(await tab.focused(), "use-repaired");
  await tab.shoot("format");
  await tab.click("#use-formatted");
  assert.equal(await tab.read("#input"), formatted);
  for (const text of [repaired, typed]) {
    await tab.click("#undo");
    assert.equal(await tab.read("#input"), text);
  }
  await tab.click("#redo");
  await tab.click("#redo");
  await tab.click("#input");
  for (const text of [repaired, typed]) {
    await tab.press("Control+z");
    assert.equal(await tab.read("#input"), text);
  }
});

test("a text that an example replaced comes back after a reload, with its language", async () => {
  const tab = await Tab.open();
  await tab.choose("#project", "2");
  await tab.typeOver("#input", "(mine)");
  await tab.click("[data-say=macros]");
  await tab.click("[data-say=errors]");
  await tab.reload();
  await tab.click("#undo");
  assert.deepEqual([await tab.read("#input"), await tab.read("#project")], ["(mine)", "2"]);
});

test("two tabs lose none of each other's work", async () => {
  const older = await Tab.open();
  await older.typeOver("#input", "(older)");
  await older.settled();
  const newer = await Tab.open({ profile: older.profile });
  await newer.click("#input");
  await newer.type(" (newer)");
  await newer.settled();
  await older.reload();
  assert.equal(await older.read("#input"), "(older)");
  assert.equal(await (await Tab.open({ profile: older.profile })).read("#input"), "(older) (newer)");
  await older.page.bringToFront();
  await older.click("#input");
  await older.type(" 1");
  await older.settled();
  const third = await Tab.open({ profile: older.profile });
  assert.equal(await third.read("#input"), "(older) 1");
  await third.click("#undo");
  assert.equal(await third.read("#input"), "(older) (newer)");
});

test("a change of encoding opens the file again, but asks if it has been edited", async () => {
  const tab = await Tab.open();
  await tab.openFile("a.txt", big5('"功"'));
  await tab.typeOver("#encoding", "latin1\n");
  await tab.waitForNotice("latin1");
  await tab.click("#input");
  await tab.type(" edit");
  await tab.typeOver("#encoding", "ANSI\n");
  assert.equal(await tab.read("#input"), '"¥\\" edit');
  await tab.click("#reopen");
  await tab.waitForNotice("big5");
  assert.equal(await tab.read("#input"), '"功"');
  await tab.click("#locale");
  assert.equal(await tab.read("#notice"), "已用 big5 編碼開啟 a.txt");
});

test("what was undone, or pasted for comparing, is not lost either", async () => {
  const tab = await Tab.open();
  await tab.click("#input");
  await tab.type("(my own work)");
  await tab.click("#undo");
  await tab.reload();
  await tab.click("#undo");
  assert.match(await tab.read("#input"), /my own work/);
  await tab.click("#tab-compare");
  await tab.typeOver("#pasted", "my output");
  await tab.openFile("a.out", "Welcome to OurScheme!\n");
  await tab.click("#undo");
  assert.equal(await tab.read("#pasted"), "my output");
});

test("cases give the dialog's output", async () => {
  const tab = await Tab.open();
  const transcripts = process.env.TRANSCRIPTS;
  const folders = [["4", "tests/cases/eval"], ...(transcripts ? ["1", "2", "3", "4"].map((n) => [n, `${transcripts}/${n}`]) : [])];
  for (const [project, folder] of folders) {
    for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".in"))) {
      await tab.choose("#project", name.startsWith("project-2") ? "2" : project);
      await tab.openFile(`${project}-${name}`, fs.readFileSync(`${folder}/${name}`));
      const expected = fs.readFileSync(`${folder}/${name.replace(/in$/, "out")}`, "utf8");
      assert.equal((await tab.read("#output")).trimEnd(), expected.trimEnd(), name);
    }
  }
});

test("an error is marked, a reply picks its expression, and that is drawn", async () => {
  const tab = await Tab.open();
  await tab.typeOver("#input", '((a . b) "功" 3.14159)\n(1 . 2 3) dropped\n"open\n(exit)\n');
  assert.deepEqual(await tab.readAll("#marks .error"), ["3", '"open']);
  await tab.click("#output .reply");
  assert.equal(await tab.read("#marks .picked"), '((a . b) "功" 3.14159)');
  await tab.shoot("run");
  await tab.press("ArrowDown", "ArrowUp");
  await tab.click("#tab-pairs");
  assert.deepEqual(await tab.readAll("svg text"), ["a", "b", '"功"', "3.14159"]);
  await tab.shoot("pairs");
  await tab.click("#input");
  await tab.press("Control+Home", "ArrowDown", "ArrowRight");
  assert.match(await tab.read("#status"), /has an error: expected `\)`, found `3` at line 2/);
  assert.deepEqual(await tab.readAll("svg"), []);
});

test("the dialect follows the language, and a refusal says why", async () => {
  const tab = await Tab.open();
  await tab.click("#tab-format");
  await tab.typeOver("#input", "(a[1 b) (list #abc)");
  assert.equal(await tab.read("#formatted"), "(a[1 b) (list #abc)\n");
  await tab.choose("#project", "scheme");
  assert.match(await tab.read("#formatted"), /mismatched closing bracket[^]*There is no repair, since/);
  await tab.click("#tab-compare");
  assert.match(await tab.read("#status"), /for projects 1 to 4/);
});

test("output and reports are compared, and errors said, in Chinese on a phone", async () => {
  const tab = await Tab.open({ width: 320, height: 1200 });
  const overflows = () => tab.page.$$eval("html, .result", (boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth));
  const [right, wrong] = ["1.500", "1.5"].map((reply) => `Welcome to OurScheme!\n\n> ${reply}\n\n> \nThanks for using OurScheme!`);
  await tab.click("#locale");
  await tab.typeOver("#input", "1.5 (exit)");
  await tab.click("#tab-compare");
  await tab.typeOver("#pasted", right);
  assert.equal(await tab.read("#difference"), "完全相同。");
  for (const pasted of [wrong, `Input為>>1\n1.5\n(exit)<<\n正確的輸出應該是>>${right}<<\n你的輸出是>>${wrong}<<`]) {
    await tab.typeOver("#pasted", pasted);
    assert.match(await tab.read("#difference"), /運算式的回應[^]*\| 1\.5[^]*- >·1\.500↵\n *\+ >·1\.5↵/);
  }
  assert.ok(!(await overflows()));
  await tab.typeOver("#input", "(a . b c)");
  await tab.click("#tab-format");
  assert.match(await tab.read("#formatted"), /^第 1 行第 8 個字：這裡應該是右括號，卻出現了 c\n\n無法自動修正/);
  assert.ok(!(await overflows()));
  await tab.shoot("phone");
});

test("a file is decoded and formatted, and all text stays text", async () => {
  const tab = await Tab.open();
  const hostile = "<img src=x onerror=alert(1)>";
  await tab.openFile(`${hostile}.el`, big5(`(when "功"\r\n"${hostile}</script>")`));
  assert.equal(await tab.read("#formatted"), `(when "功"\n  "${hostile}</script>")\n`);
  for (const view of ["run", "pairs"]) {
    await tab.click(`#tab-${view}`);
    assert.ok((await tab.read(`#${view}`)).includes("<img src=x"));
  }
  assert.deepEqual(await tab.readAll("img"), []);
});

test("a runaway is stopped and named, and the replies before it stay", async () => {
  const tab = await Tab.open();
  for (const project of ["3", "scheme"]) {
    await tab.choose("#project", project);
    await tab.typeOver("#input", "(define (f n) (if (= n 0) (f n) (* n n)))\n(f 10)\n; next\n(f 0)");
    await tab.waitFor("#status", "Running");
    await tab.waitFor("#output", "100\n");
    await tab.page.click("#stop");
    assert.match(await tab.read("#status"), /^\(f 0\), on line 4, did not finish\. Stopped/);
    assert.match(await tab.read("#output"), /100\n$/);
  }
  await tab.typeOver("#input", "(define (f) (+ 1 (f))) (> (current-second) 0) (f)");
  assert.match(await tab.read("#output"), /#t\n.*recursion too deep: more than \d+ calls[^-]*$/);
});

test("while a program runs, no view shows an earlier answer", async () => {
  const tab = await Tab.open();
  await tab.choose("#project", "3");
  await tab.typeOver("#input", "'earlier (exit)");
  await tab.click("#tab-compare");
  await tab.typeOver("#pasted", "mine");
  assert.match(await tab.read("#difference"), /mine/);
  await tab.click("#tab-run");
  assert.match(await tab.read("#output"), /earlier/);
  await tab.pasteOverInput("(* 6 7) (car 1) (define (f) (f)) (f)");
  await tab.waitFor("#output", "f defined");
  assert.match(await tab.glance("#output"), /^Welcome to OurScheme!\n\n> 42\n\n> ERROR.*\n\n> f defined\n$/);
  assert.equal(await tab.glance("#marks .error"), "(car 1)");
  assert.equal(await tab.glance("#status"), "Running…");
  await tab.page.click("#tab-compare");
  assert.equal(await tab.glance("#difference"), "");
  await tab.typeOver("#input", "1");
  assert.match(await tab.read("#difference"), /mine/);
  await tab.press("Control+a", "Control+v");
  await tab.waitFor("#status", "Running");
  assert.equal(await tab.glance("#difference"), "");
});

test("what a stopped loop printed is shown, and the loop is named", async () => {
  const tab = await Tab.open();
  for (const [project, display] of [["4", "display-string"], ["scheme", "display"]]) {
    await tab.choose("#project", project);
    await tab.pasteOverInput(`(define (f) (f))\n(begin (${display} "<b>功") (${display} "!") (f))`);
    await tab.waitFor("#output", "<b>功!");
    await tab.page.click("#stop");
    assert.match(await tab.read("#status"), /^\(begin .*, on line 2, did not finish\. Stopped/);
    assert.match(await tab.read("#output"), project === "4" ? /defined\n\n> <b>功!$/ : /^<b>功!$/);
  }
});

test("a loop that prints for ever shows its start, and one that ends shows all", async () => {
  const tab = await Tab.open();
  await tab.choose("#project", "4");
  const counter = '(define (f n) (if (= n 0) 0 (begin (display-string "tick") (f (- n 1)))))\n';
  await tab.pasteOverInput(`${counter}(f 5000)\n(f -1)`);
  await tab.waitFor("#status", "too much");
  assert.equal(await tab.read("#status"), "(f -1), on line 3, did not finish. There is too much output to show.");
  assert.match(await tab.read("#output"), /defined\n\n> (tick){5000}0\n\n> (tick){2499}t\(What it printed after this is not shown\.\)$/);
  await tab.shoot("endless");
});

test("only what the interpreter refuses is marked as an error", async () => {
  const tab = await Tab.open();
  await tab.choose("#project", "4");
  const failing = '(begin (display-string "\\"") (car 1))';
  await tab.typeOver("#input", `"an ERROR (x)" (display-string "ERROR (y)") ${failing} (exit)`);
  assert.deepEqual(await tab.readAll("#marks .error"), [failing]);
  assert.equal((await tab.readAll("#output .error")).length, 1);
});

test("an error is marked and can be picked after any number of replies", async () => {
  const tab = await Tab.open();
  await tab.choose("#project", "2");
  await tab.openFile("long.txt", "#t\n".repeat(6000) + "(car 1)\n2\n(exit)\n");
  assert.deepEqual(await tab.readAll("#marks .error"), ["(car 1)"]);
  assert.match(await tab.read("#output"), /!\n(\n> #t\n){6000}\n> ERROR.*\n\n> 2\n\n> \nThanks/);
  await tab.click("#output .error");
  assert.match(await tab.read("#output .picked"), /ERROR \(car/);
  assert.ok(await tab.page.$eval("#input", (input) => input.scrollTop > input.scrollHeight / 2));
});

test("Format's dialect is its own, and each view says which language it reads", async () => {
  const tab = await Tab.open();
  await tab.typeOver("#input", "(a . b)");
  await tab.click("#tab-format");
  await tab.waitFor("#dialect", "clojure");
  await tab.choose("#dialect", "clojure");
  await tab.click("#tab-pairs");
  assert.deepEqual(await tab.readAll("svg text"), ["a", "b"]);
  await tab.reload();
  assert.deepEqual(await tab.readAll("svg text"), ["a", "b"]);
  assert.equal(await tab.read("#reading"), "Read as Project 1");
  await tab.click("#tab-format");
  assert.equal(await tab.read("#reading"), "Read as clojure");
  await tab.choose("#project", "scheme");
  await tab.click("#tab-run");
  assert.equal(await tab.read("#reading"), "Read as Scheme");
  await tab.click("#locale");
  await tab.click("#tab-compare");
  await tab.typeOver("#pasted", "Input為>>1\n(+ 1 2)\n(exit)<<\n正確的輸出應該是>>Welcome to OurScheme!\n\n> 3\n\n> \nThanks for using OurScheme!<<");
  assert.equal(await tab.read("#reading"), "以 Project 2 解讀");
});

test("Pairs starts at the first expression, and draws (exit) only if the cursor is in it", async () => {
  const tab = await Tab.open();
  await tab.click("#tab-pairs");
  assert.deepEqual(await tab.readAll("svg text"), ["1", "2", "3"]);
  await tab.click("[data-say=procedures]");
  assert.match(await tab.read("#status"), /cursor: \(define/);
  await tab.openFile("a.txt", "(a)\n(b)\n(exit)\n");
  assert.deepEqual(await tab.readAll("svg text"), ["a"]);
  await tab.pasteOverInput("(c)\n(d)\n(exit)");
  assert.deepEqual(await tab.readAll("svg text"), ["d"]);
  await tab.press("ArrowLeft");
  assert.deepEqual(await tab.readAll("svg text"), ["exit"]);
});

test("undo takes back only what a step changed, and says if that is the language", async () => {
  const tab = await Tab.open();
  const shown = async () => [await tab.read("#input"), await tab.read("#project"), await tab.read("#notice")];
  await tab.typeOver("#input", "(mine)");
  await tab.press("Enter", "x");
  await tab.choose("#project", "scheme");
  await tab.press("Control+z");
  assert.deepEqual(await shown(), ["(mine)\n", "scheme", ""]);
  assert.equal(await tab.read("#dialect"), "scheme");
  await tab.choose("#project", "2");
  await tab.press("Control+y");
  assert.deepEqual(await shown(), ["(mine)\nx", "2", ""]);
  await tab.click("#input");
  await tab.press("Control+a", "Delete");
  await tab.click("[data-say=procedures]");
  await tab.press("Control+z");
  assert.deepEqual(await shown(), ["(mine)\nx", "2", "The language went with the text, and is now Project 2."]);
});

test("after a reload, a tab brings back its own text before another tab's", async () => {
  const first = await Tab.open();
  const second = await Tab.open({ profile: first.profile });
  for (const [tab, text] of [[first, "(first)"], [second, "(second)"]]) {
    await tab.page.bringToFront();
    await tab.typeOver("#input", text);
    await tab.click("[data-say=errors]");
    await tab.settled();
  }
  for (const [tab, texts] of [[first, ["(first)", "(second)"]], [second, ["(second)", "(first)"]]]) {
    await tab.reload();
    for (const text of texts) {
      await tab.click("#undo");
      assert.equal(await tab.read("#input"), text);
    }
  }
});

test("what the first release of the shelf kept comes back whole", async () => {
  const tab = await Tab.open();
  const kept = [{ input: "(功 . 1)", project: "3", dialect: "racket" }, { input: "(newer)", project: "scheme", dialect: "scheme" }];
  await tab.page.evaluate((stored) => localStorage.setItem("ourscheme.earlier", stored), JSON.stringify(kept));
  await tab.reload();
  for (const draft of kept.reverse()) {
    await tab.click("#undo");
    for (const [id, value] of Object.entries(draft)) assert.equal(await tab.read(`#${id}`), value);
  }
});

test("a text that was erased key by key comes back whole after a reload, and a correction does not", async () => {
  const tab = await Tab.open();
  const erasures = [
    ["(define (f x) (* x x))", Array(22).fill("Backspace")],
    ["(one two three four five)", [...Array(5).fill("Backspace"), "Home", ...Array(20).fill("Delete")]],
    ["(a)", Array(3).fill("Backspace")],
  ];
  await tab.click("#input");
  await tab.press("Control+a", "Delete");
  for (const [text, keys] of erasures) {
    await tab.click("#input");
    await tab.type(`${text.slice(0, -1)}x`);
    await tab.press("Backspace", ")", ...keys);
    await tab.reload();
    assert.equal(await tab.read("#input"), "");
  }
  for (const [text] of erasures.reverse()) {
    await tab.click("#undo");
    assert.equal(await tab.read("#input"), text);
  }
  assert.ok(await tab.page.$("#undo[aria-disabled=true]"));
});

test("an encoding belongs to the file that it was chosen for", async () => {
  const tab = await Tab.open();
  await tab.typeOver("#encoding", "ANSI\n");
  const advice = await tab.read("#notice");
  await tab.openFile("old.txt", big5('"功"'));
  await tab.typeOver("#encoding", "ANSI\n");
  await tab.waitForNotice("big5");
  // These bytes are valid Big5 too.
  await tab.openFile("new.txt", '"測試"');
  assert.deepEqual([await tab.read("#input"), await tab.read("#encoding")], ['"測試"', ""]);
  assert.equal(await tab.read("#notice"), "Opened new.txt");
  assert.match(advice, /^Open a file first/);
});

test("Stop is in sight on a small phone", async () => {
  const tab = await Tab.open({ width: 320, height: 568 });
  await tab.click("#locale");
  await tab.choose("#project", "3");
  await tab.typeOver("#input", "(define (f) (f)) (f)");
  await tab.waitFor("#status", "執行中");
  const { x, y, width, height } = await (await tab.page.$("#stop")).boundingBox();
  assert.ok(x >= 0 && y >= 0 && x + width <= 320 && y + height <= 568);
  await tab.page.mouse.click(x + width / 2, y + height / 2);
  assert.match(await tab.read("#status"), /已停止/);
});

test("the page carries the notices of the crates in it", async () => {
  const tab = await Tab.open();
  await tab.click("#notices summary");
  const notices = await tab.read("#notices[open] pre");
  assert.match(notices, /^ {2}nom \d[^]*Geoffroy Couprie/m);
  assert.doesNotMatch(notices, /^ {2}clap /m);
});

test("what the first release of the page kept opens whole", async () => {
  const tab = await Tab.open();
  const kept = { input: "(功 . 1)", project: "3", pasted: "> 1", dialect: "racket", width: "72" };
  const stored = JSON.stringify({ ...kept, view: "format", locale: "zh-TW", isChosen: true });
  await tab.page.evaluate((stored) => localStorage.setItem("ourscheme", stored), stored);
  // The first of these is left before it is ready.
  await tab.reload();
  await tab.reload();
  for (const [id, value] of Object.entries(kept)) assert.equal(await tab.read(`#${id}`), value);
  assert.equal(await tab.read("#formatted"), "(功 . 1)\n");
  assert.equal(await tab.read("#tab-format"), "排版");
});
