/** The playground in Chromium, as its users work with it. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import type { Page } from "playwright-core";
import { ending, link, linkTo, Site, shows, source, textOf } from "./site.js";

const site = await Site.start();
after(() => site.close());
afterEach(async () => {
  await site.closePages();
  assert.deepEqual([site.pageErrors.splice(0), site.strayRequests.splice(0)], [[], []]);
});

function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

function choose(page: Page, name: string): Promise<void> {
  return page.getByRole("tab", { name, exact: true }).click();
}

async function typeAtEnd(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}

test("each example runs, without a warning", async () => {
  const page = await site.open();
  await page.frameLocator("#page").getByText("370.20 €").waitFor();
  for (const dialect of ["UL4", "Lily", "Pyth", "WMLScript"]) {
    await press(page, dialect);
    const [, ...titles] = await page.locator("#examples option").allTextContents();
    assert.ok(titles.length >= 3);
    for (const title of titles) {
      await page.selectOption("#examples", title);
      assert.match(await ending(page), /^(Finished|(\d) of \2 cases passed)$/, title);
      assert.equal(await textOf(page, "#problems"), "", title);
      assert.notEqual(
        (await textOf(page, "#output")) + (await textOf(page, "#verdicts")),
        "",
        title,
      );
    }
  }
});

test("a run shows what it used, and the IR is there", async () => {
  const page = await site.open(
    linkTo("lily", "define twice(n: Integer): Integer { return 2 * n }\nprint(twice(21))"),
  );
  await shows(page, "#usage", /fuel \d+ · memory [\d.]+ KiB · time [\d.]+ m?s/);
  assert.equal(await textOf(page, "#output"), "42\n");
  await choose(page, "IR");
  await shows(page, "#ir", "function twice");
});

test("an error is marked as one types, and names complete and explain themselves", async () => {
  const page = await site.open(linkTo("lily", 'var words = ["😀"]\n'));
  await shows(page, ".tok-keyword", "var");
  await typeAtEnd(page, "words.pu");
  await shows(page, ".cm-tooltip-autocomplete", "push");
  await page.keyboard.press("Escape");
  await shows(page, ".cm-lintRange-error", /^pu$/);
  await page.keyboard.type('sh("a")');
  await page.locator(".cm-lintRange-error").waitFor({ state: "detached" });

  await page.locator(".cm-line").getByText("push").hover();
  await shows(page, ".cm-tooltip-hover", "push");
  await page.mouse.move(0, 0);
  await page.keyboard.press("Home");
  await page.keyboard.press("Control+i");
  await shows(page, ".cm-tooltip-hover", "List[String]");
});

test("output streams from an endless loop, and Stop ends that", async () => {
  const page = await site.open(
    linkTo("lily", 'print("a")\nprint("b")\nwhile true: {}', { seconds: 60 }),
  );
  await shows(page, "#output", /^a\nb\n$/);
  assert.equal(await textOf(page, "#status"), "Running…");
  await press(page, "Stop");
  assert.equal(await ending(page), "Stopped");

  await page.locator(".cm-content").fill("print(1)");
  await press(page, "Run");
  assert.deepEqual([await ending(page), await textOf(page, "#output")], ["Finished", "1\n"]);
});

test("endless output, memory and time end at their limits", async () => {
  const programs = {
    output: `while true: { print("${"x".repeat(200)}") }`,
    memory: 'var s = "x"\nwhile true: { s = s ++ s }',
    time: "while true: { print(1) }",
  };
  for (const [limit, text] of Object.entries(programs)) {
    const page = await site.open(linkTo("lily", text, { seconds: limit === "time" ? 0.5 : 60 }));
    assert.equal(await ending(page), "Failed: LimitExceeded");
    assert.match(await textOf(page, "#problems"), new RegExp(limit));
    assert.ok((await textOf(page, "#output")).length <= 100_000);
  }
});

test("deep programs are ordinary errors in a worker", async () => {
  for (const text of [
    `print(${"(".repeat(900)}1${")".repeat(900)})`,
    `var x = 1\nprint(x${" + x".repeat(20_000)})`,
  ]) {
    const page = await site.open(linkTo("lily", text));
    assert.equal(await ending(page), "Failed: SyntaxError");
  }
});

test("the stored links open and run", async () => {
  const stored: { link: string; output: string }[] = JSON.parse(
    readFileSync("tests/links.json", "utf8"),
  );
  const page = await site.open();
  for (const { link, output } of stored) {
    await page.goto("about:blank");
    await page.goto(site.address + link);
    assert.deepEqual([await ending(page), await textOf(page, "#output")], ["Finished", output]);
  }
});

test("a shared link and a reload both restore everything", async () => {
  const page = await site.open(linkTo("ul4", "<?print tax.add(n)?><?print '<'?>"));
  await page.getByLabel("Data").fill("n: 100");
  await press(page, "Options");
  await page.getByLabel("Escape what is printed").check();
  await press(page, "Done");
  await press(page, "Add a file");
  await page.getByLabel("Name").fill("tax.lily");
  await page.keyboard.press("Enter");
  const module = "define add(n: Integer): Integer { return n + 19 } # é";
  await page.locator(".cm-content").fill(module);
  // At once, before the address has followed.
  await page.reload();
  await press(page, "Share");

  for (const restored of [
    page,
    await site.open(new URL(await page.getByLabel("Link").inputValue()).hash),
  ]) {
    assert.equal(await ending(restored), "Finished");
    assert.deepEqual(
      [await source(restored), await textOf(restored, "#output")],
      [module, "119&lt;"],
    );
    assert.equal(await restored.locator("#input").inputValue(), "n: 100");
  }
});

test("an example does not replace one's work for good", async () => {
  const page = await site.open(linkTo("pyth", "1"));
  await typeAtEnd(page, "23");
  await page.selectOption("#examples", "Collatz");
  await page.goBack();
  await shows(page, ".cm-content", /^123$/);
  await page.goto("about:blank");
  await page.goto(site.address);
  await shows(page, ".cm-content", /^123$/);
});

test("a broken link says so", async () => {
  const page = await site.open(linkTo("lily", "print(1)").slice(0, -9));
  await shows(page, "#notice", /link is broken.*cut short/);
  assert.equal(await ending(page), "Finished");
});

test("markup in a link or in output neither runs nor loads anything", async () => {
  const elsewhere = `${site.origin}/elsewhere`;
  const markup = `<img class=planted src=${elsewhere} onerror=console.log(7007)><script>console.log(7007)</script>`;
  const head = `<link rel=stylesheet href=${elsewhere}><meta http-equiv=refresh content="0;url=${elsewhere}">`;
  const page = await site.open();
  const logged: string[] = [];
  page.on("console", (message) => logged.push(message.text()));
  const visit = (state: object) => page.goto(site.address + link(state));

  const files = [{ name: markup, text: `${head}${markup}<p>shown</p>` }];
  await visit({
    dialect: "ul4",
    files,
    input: `# ${markup}`,
    settings: { [markup]: markup },
    view: "page",
  });
  await page.frameLocator("#page").getByText("shown").waitFor();
  await choose(page, "Output");
  await shows(page, "#output", markup);
  await press(page, "Options");
  await shows(page, "#options", markup);
  assert.equal(await page.locator(".planted").count(), 0);
  await press(page, "Done");

  await visit({
    dialect: "lily",
    files: [
      { name: "a.lily", text: `### ${markup}\ndefine f {}\nf()\nraise ValueError("${markup}")` },
    ],
  });
  await shows(page, "#problems", markup);
  await page.locator(".cm-line").nth(2).getByText("f").hover();
  await shows(page, ".cm-tooltip-hover", markup);
  assert.equal(await page.locator(".planted").count(), 0);
  assert.ok(!logged.includes("7007"));
});

test("a golfer traces, tests, packs, searches and posts", async () => {
  const page = await site.open(linkTo("pyth", "sS", { input: "4" }));
  await shows(page, "#size", "2 bytes");
  await choose(page, "Explain");
  await press(page, "Run");
  await shows(page, "#explanation", "=> [1, 2, 3, 4]");

  await choose(page, "Cases");
  await page.locator("#cases").fill("4 -> 10\n5 -> 10");
  await press(page, "Run");
  assert.equal(await ending(page), "1 of 2 cases passed");
  await shows(page, "#verdicts .error", "5 -> 15");

  await choose(page, "Answer");
  await shows(page, "#answer", "# Pyth, 2 bytes");
  const posted = await site.open(/#v1=[\w-]+/.exec(await textOf(page, "#answer"))?.[0]);
  await shows(posted, "#output", /^10\n$/);

  await choose(page, "Reference");
  await page.getByRole("searchbox").fill("palindrome");
  await shows(page, "#entries details:first-child summary > code", /^_I$/);

  // This literal has a carriage return, which an editor likes to make a line feed.
  const text = "z".repeat(13);
  await page.locator(".cm-content").fill("");
  await choose(page, "Pack");
  await page.locator("#pack-text").fill(text);
  await press(page, "Insert at the cursor");
  await press(page, "Run");
  await shows(page, "#output", new RegExp(`^${text}\n$`));
});

test("an example of the reference can be tried", async () => {
  const page = await site.open(linkTo("wmls", "", { view: "reference" }));
  await page.getByRole("searchbox").fill("squeeze");
  await page.locator("summary").filter({ hasText: "String.squeeze" }).click();
  await press(page, "Try it");
  assert.equal(await ending(page), "Finished");
  assert.match(await source(page), /String\.squeeze/);
});

test("the keyboard reaches every control, and is not trapped in the editor", async () => {
  const page = await site.open(linkTo("pyth", "1"));
  await ending(page);
  const reached: string[] = [];
  while (reached.length < 30 && !reached.includes("view-output")) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(() => document.activeElement?.id || document.activeElement?.role || ""),
    );
  }
  const wanted = [
    "examples",
    "theme",
    "share",
    "run",
    "tab",
    "add-file",
    "edit-file",
    "open-options",
    "textbox",
    "input",
    "tab",
    "view-output",
  ];
  assert.deepEqual(reached.filter(Boolean), wanted);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Control+Enter");
  await shows(page, "#explanation", "1 byte");
});

test("it fits a phone, and has a light and a dark theme", async () => {
  const page = await site.open("", { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await ending(page);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const red = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  assert.ok((await red()) < 50);
  await page.locator("#theme").click();
  await page.reload();
  assert.ok((await red()) > 200);
});
