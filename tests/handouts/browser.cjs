// Opens ourscheme.html from disk, and works it with keys and clicks alone, as a person does.
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const puppeteer = require("puppeteer-core");

const PAGE = pathToFileURL("target/dist/ourscheme.html").href;
const isFirefox = process.env.BROWSER === "firefox";
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ourscheme-"));
// Errors in scripts, dialogs, and requests that would leave the page.
const problems = [];

const launched = puppeteer.launch({
  browser: isFirefox ? "firefox" : "chrome",
  executablePath: execSync(isFirefox ? "command -v firefox-esr || command -v firefox" : "command -v chromium", { encoding: "utf8" }).trim(),
  args: isFirefox ? [] : ["--disable-quic", "--disable-component-update", "--lang=en-US", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
});

class Tab {
  // With no profile, the tab gets a new one, in which nothing is stored.
  static async open({ profile, width = 1100, height = 560 } = {}) {
    const tab = new Tab();
    tab.profile = profile ?? (await (await launched).createBrowserContext());
    tab.page = await tab.profile.newPage();
    tab.page.setDefaultTimeout(120_000);
    tab.page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || problems.push(request.url()));
    tab.page.on("pageerror", (error) => problems.push(error.message));
    tab.page.on("dialog", (dialog) => problems.push(dialog.message()));
    await tab.page.setViewport({ width, height });
    await tab.page.goto(PAGE);
    await tab.settled();
    return tab;
  }

  settled() {
    return this.page.waitForFunction(() => document.body.ariaBusy === "false", { polling: 20 });
  }

  // What an element shows, once the page has answered.
  async read(selector) {
    await this.settled();
    return this.page.$eval(selector, (element) => (element.matches("input, textarea, select") ? element.value : element.textContent));
  }

  async readAll(selector) {
    await this.settled();
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
  }

  focused() {
    return this.page.evaluate(() => document.activeElement.id || document.activeElement.dataset.say || document.activeElement.localName);
  }

  async click(selector) {
    await this.settled();
    await this.page.click(selector);
  }

  // Each chord is a key with any others that are held, such as "Control+z".
  async press(...chords) {
    for (const chord of chords) {
      const keys = chord.split("+");
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  async typeOver(selector, text) {
    await this.page.click(selector);
    await this.press("Control+a");
    await this.type(text);
  }

  // Types a text in another window, and brings it here by the clipboard.
  async pasteOverInput(text) {
    const other = await Tab.open();
    await other.typeOver("#input", text);
    await other.press("Control+a", "Control+x");
    await other.profile.close();
    await this.page.bringToFront();
    await this.page.click("#input");
    await this.press("Control+a", "Control+v");
  }

  async choose(selector, value) {
    const index = await this.page.$eval(selector, (list, value) => [...list.options].findIndex((option) => option.value === value), value);
    await this.click(`label:has(${selector}) span`);
    await this.press("Home", ...Array(index).fill("ArrowDown"));
  }

  async openFile(name, contents) {
    fs.writeFileSync(path.join(scratch, name), contents);
    if (isFirefox) {
      // Its driver cannot reach the system's dialog, and hands the file to the control instead.
      await (await this.page.$("#file")).uploadFile(path.join(scratch, name));
    } else {
      const [chooser] = await Promise.all([this.page.waitForFileChooser(), this.click("#open")]);
      await chooser.accept([path.join(scratch, name)]);
    }
    await this.waitForNotice(name);
  }

  waitForNotice(text) {
    return this.waitFor("#notice", text);
  }

  waitFor(selector, text) {
    const shows = (selector, text) => document.querySelector(selector).textContent.includes(text);
    return this.page.waitForFunction(shows, { polling: 20 }, selector, text);
  }

  // What an element shows now, even if a program is running.
  glance(selector) {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  async reload() {
    await this.page.bringToFront();
    await this.page.reload();
  }

  // Set SCREENSHOTS to a folder to get pictures of the page.
  async shoot(name) {
    await this.settled();
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}${isFirefox ? "-firefox" : ""}.png` });
  }
}

async function closeTabs() {
  const browser = await launched;
  for (const profile of browser.browserContexts()) if (profile !== browser.defaultBrowserContext()) await profile.close();
}

async function closeBrowser() {
  await (await launched).close();
  fs.rmSync(scratch, { recursive: true });
}

module.exports = { Tab, closeTabs, closeBrowser, isFirefox, problems };
