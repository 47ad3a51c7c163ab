// Uses the built page in Chromium, and compares what it shows with what the command says.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import type { BrowserContext } from "puppeteer-core";
import { readExamples } from "../build/examples.ts";
import { PAGE, Visitor, command, openBrowser } from "./visitor.ts";

const SPIN = "(defun spin (n) (spin (if (> n 9) 0 (+ n 1))))\n'before\n(spin 0)";
const CHURN = "(defun churn (n x) (if (zerop n) x (churn (- n 1) (list n n n))))\n(churn 100 nil)";
const MARKUP = "</script><img src=x onerror=alert(1)>";

const browser = await openBrowser();
const downloads = mkdtempSync(join(tmpdir(), "lisp704-"));
after(async () => {
  await browser.close();
  rmSync(downloads, { recursive: true });
});

/** A test by somebody who has not been here before. The page must never complain or use the network. */
function visit(name: string, use: (visitor: Visitor, context: BrowserContext) => Promise<void>): void {
  test(name, async () => {
    const context = await browser.createBrowserContext({
      downloadBehavior: { policy: "allow", downloadPath: downloads },
    });
    try {
      const visitor = await Visitor.arrive(context);
      await use(visitor, context);
      assert.deepEqual(visitor.faults, []);
    } finally {
      await context.close();
    }
  });
}

function linkTo(value: unknown): string {
  return `${PAGE}#1:${deflateSync(JSON.stringify(value)).toString("base64url")}`;
}

visit("it opens on ff, and follows the typing", async (visitor) => {
  assert.equal(await visitor.text("#output"), "A\nFIRST\n");
  assert.match(await visitor.text("#sap"), /REM \*\*\* FF/);
  await visitor.type("last[x] = [null[cdr[x]] -> car[x]; T -> last[cdr[x]]]\nlast[(A, B, C)]");
  assert.match(await visitor.text("#editor .cm-content"), /null\[cdr\[x\]\] → car/);
  assert.equal(await visitor.text("#output"), "A\nFIRST\nC\n");
  assert.match(await visitor.text("#sap"), /REM \*\*\* LAST/);
});

visit("every example prints what the command prints, in as many cycles", async (visitor) => {
  for (const { path, routines } of readExamples("../examples")) {
    await visitor.choose("#menu", `example:${path}`);
    const files = [path, ...(routines ? ["routines/rows.sap"] : [])].map((file) => `../examples/${file}`);
    const { stdout, stderr } = command("run", ...files, "--stats=json");
    const { cycles } = JSON.parse(stderr.trimEnd().split("\n").at(-1) ?? "");
    assert.equal(await visitor.text("#output .output"), stdout.toString(), path);
    assert.equal((await visitor.text("#result small")).split(" ")[0], cycles.toLocaleString("en-US"), path);
  }
});

visit("an error is underlined where it is, and the next edit works", async (visitor) => {
  await visitor.write("# λ → 𝛌\nf[x] = cons[x; why]");
  assert.equal(await visitor.text(".cm-lintRange-error"), "why");
  assert.match(await visitor.text("#caveat"), /has an error/);
  await visitor.write("(car 'a)\n'after");
  assert.equal(await visitor.text(".cm-lintRange-error"), "(car 'a)");
  assert.match(await visitor.text("#output"), /met the atom `A`.*AFTER/s);
});

visit("an endless program can be stopped, and endless printing stops itself", async (visitor) => {
  await visitor.paste(SPIN);
  await visitor.see("#progress", "of a real 704 so far");
  await visitor.page.click("#go");
  await visitor.see("#result", "Stopped after");
  assert.equal(await visitor.text("#output .output"), "BEFORE\n");
  await visitor.paste("(defun talk (x) (print x) (talk x))\n(talk '(a long line of many words))");
  await visitor.see("#output", "shows no more than");
  await visitor.write("(+ 1 2)");
  assert.equal(await visitor.text("#output"), "3\n");
});

visit("deep nesting gives the value or a clear message, and the next edit works", async (visitor) => {
  await visitor.write(`${"(list ".repeat(990)}1${")".repeat(990)}`);
  assert.match(await visitor.text("#output"), /nested too deeply|^\({990}1\){990}/);
  await visitor.write("(+ 1 2)");
  assert.equal(await visitor.text("#output"), "3\n");
});

visit("the source, the IR and the SAP light each other, and the other views are live", async (visitor) => {
  const { page } = visitor;
  await visitor.choose("[name=optimise]", "false");
  await page.click("#tab-ir");
  await page.hover("#ir .row::-p-text(= car)");
  assert.equal(await visitor.text("#editor :is(.lit, .within)"), "car[x]");
  await page.hover("#editor .tinted::-p-text(atom)");
  assert.match(await visitor.text("#ir .lit"), /is atom/);
  assert.notEqual(await visitor.text("#sap .lit"), "");

  await page.click("#tab-steps");
  assert.match(await visitor.text("#frames li:first-child"), /FF.*X = \(\(A \. B\) \. C\)/);
  await page.click("#tab-boxes");
  await visitor.write(CHURN);
  assert.equal((await page.$$("#figures .word")).length, 3);
  await page.click("#more-button");
  await page.type("[name=free]", "40");
  // The panel lies over the tabs until it is closed.
  await page.click("#more-button");
  await page.click("#tab-storage");
  await visitor.see("#maps", "After sweeping");
});

visit("READ reads the cards, and the prompt knows the program", async (visitor) => {
  const { page } = visitor;
  await visitor.write("(defun twice (x) (list x x))");
  await page.click("#tab-cards");
  await page.type("#cards", "(P Q)");
  await visitor.type("\n(twice (read))");
  assert.equal(await visitor.text("#output"), "((P Q) (P Q))\n");

  await page.click("#tab-prompt");
  await page.keyboard.type("(defun four (x)\n(twice (twice x)))\n(defun spin () (spin))\n(spin)\n");
  await visitor.see("#progress", "Evaluating: ");
  await page.keyboard.press("Escape");
  await page.keyboard.type("(four 1)\n");
  await visitor.see("#transcript", "((1 1) (1 1))");
});

visit("the prompt's advice can be followed", async (visitor) => {
  const { page } = visitor;
  const enter = async (entry: string): Promise<void> => {
    await page.click("#tab-prompt");
    await page.click("#entry .cm-content");
    await page.keyboard.type(`${entry}\n`);
  };
  await visitor.write("(defun twice (x) (list x x)");
  await enter("(twice 1)");
  await visitor.see("#transcript", "mend its errors first");
  await visitor.write("(defun twice (x) (list x x))");
  await enter("(twice (read))");
  await visitor.see("#transcript", "it reads the lines under Cards");
  await page.click("#tab-cards");
  await page.type("#cards", "P");
  await visitor.settle();
  await enter("(twice (read))");
  await visitor.see("#transcript", "(P P)");
});

visit("a pinned program is compared as the command compares it", async (visitor) => {
  await visitor.choose("[name=optimise]", "false");
  await visitor.page.click("#pin");
  await visitor.see("#differences", "The assembly is the same");
  await visitor.choose("[name=optimise]", "true");
  const said = command("diff", "--levels", "../examples/ff.mx", "--run").stdout.toString();
  await visitor.see("#race", said.match(/The whole run.*/)?.[0] ?? "the command gave no total");
  assert.match(await visitor.text("#differences"), /FF: changed/);
});

visit("the downloads are the command's files, for each machine", async (visitor) => {
  for (const [machine, core] of [["704", "32k"], ["704", "8k"], ["7090", "32k"]]) {
    await visitor.choose("[name=machine]", `"${machine}"`);
    await visitor.choose("[name=core]", `"${core}"`);
    assert.equal(await visitor.text("#output"), "A\nFIRST\n");
    for (const [format, name] of [["sap", "ff.sap"], ["deck", "ff.cbn"], ["simh", "ff.simh"]]) {
      await visitor.page.click("#download");
      await visitor.page.click(`#downloads [value=${format}]`);
      const path = join(downloads, name);
      for (let tries = 0; tries < 1200 && !existsSync(path); tries += 1) await sleep(50);
      const options = ["--emit", format, "--machine", machine, "--core", core, "-o", "-"];
      const written = command("compile", "../examples/ff.mx", ...options).stdout;
      assert.ok(written.length > 0 && readFileSync(path).equals(written), options.join(" "));
      rmSync(path);
    }
  }
});

visit("a dropped file opens in any encoding, and one that is not text is refused", async (visitor) => {
  await visitor.drop("pair.mx", Buffer.from("\uFEFFcons[A; B]\r\n", "utf16le"));
  await visitor.see("#output", "(A . B)");
  await visitor.drop("paper.pdf", Buffer.from("%PDF-1.4"));
  await visitor.see("#toast", "a PDF document");
  assert.equal(await visitor.text("#file-name"), "pair.mx");
});

visit("a link holds the program and its options, and a draft survives it", async (visitor, context) => {
  await visitor.write("'mine");
  await visitor.reload();
  assert.equal(await visitor.text("#output"), "MINE\n");

  const elsewhere = await browser.createBrowserContext();
  const friend = await Visitor.arrive(elsewhere);
  await friend.write("'theirs");
  await friend.choose("[name=optimise]", "false");
  await friend.page.click("#share");
  await friend.see("#toast", "holds the whole program");
  const [link, cost] = [await friend.page.evaluate(() => location.href), await friend.text("#result")];
  await elsewhere.close();

  const guest = await Visitor.arrive(context, link);
  assert.deepEqual([await guest.text("#output"), await guest.text("#result")], ["THEIRS\n", cost]);
  await guest.type(" 'edited");
  await guest.reload();
  assert.equal(await guest.text("#output"), "THEIRS\nEDITED\n");
  const drafts = await guest.page.$$eval("#menu [value^=draft]", (found) => found.map((each) => each.getAttribute("value")));
  await guest.choose("#menu", drafts[1] ?? "");
  assert.equal(await guest.text("#output"), "MINE\n");
});

visit("a bad link is refused, and the text of a good one stays text", async (_, context) => {
  const good = { name: MARKUP, program: `; ${MARKUP}\n(car 'a) ; ${MARKUP}`, routines: "", cards: "", settings: {} };
  const refusals = [
    [linkTo(good).slice(0, -9), "damaged"],
    [linkTo({ ...good, settings: { free: -1 } }), "damaged"],
    [linkTo({ ...good, program: " ".repeat(50_000_000) }), "too large"],
    [`${PAGE}#1:${"A".repeat(300_000)}`, "too large"],
  ];
  for (const [link, reason] of refusals) {
    const guest = await Visitor.arrive(context, link);
    assert.ok((await guest.text("#toast")).includes(reason));
    assert.equal(await guest.text("#output"), "A\nFIRST\n");
    await guest.page.close();
  }
  const guest = await Visitor.arrive(context, linkTo(good));
  assert.equal(await guest.text("#file-name"), MARKUP);
  assert.ok((await guest.text("#output")).includes(MARKUP));
  assert.deepEqual([await guest.page.$$("img[src=x]"), guest.faults], [[], []]);
});

visit("the keyboard reaches every view, and none is too wide for a telephone", async ({ page }) => {
  const focused = (): Promise<string> => page.evaluate(() => document.activeElement?.id ?? "");
  for (let presses = 0; presses < 40 && (await focused()) !== "tab-sap"; presses += 1) await page.keyboard.press("Tab");
  for (const width of [1280, 400]) {
    await page.setViewport({ width, height: 800 });
    for (const view of ["ir", "boxes", "storage", "steps", "diff", "sap"]) {
      await page.keyboard.press("ArrowRight");
      assert.equal(await focused(), `tab-${view}`);
      const overflowing = await page.$$eval("html, #views, .text, .bar", (found) =>
        found.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.id || each.tagName),
      );
      assert.deepEqual(overflowing, [], `${view} at ${width}`);
    }
  }
});
