// Uses the HTML report in Chromium. Run it with `make test-html`.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const harness = process.env.EXPSMT_BENCH ?? "expsmt-bench";
const scratch = mkdtempSync(join(tmpdir(), "expsmt-report-"));
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/**
 * Writes the report of a result folder and opens it. `faults` collects whatever a self-contained
 * page must not do.
 * @param {string} dir
 * @param {string} out
 */
async function open(dir, out = dir) {
  const { status, stderr } = spawnSync(harness, ["report", dir, "--out", out]);
  assert.ok(status === 0 || status === 1, String(stderr));
  const url = pathToFileURL(join(out, "report.html")).href;
  const page = await browser.newPage({ offline: true });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  await page.goto(url);
  return { page, faults };
}

test("names and error texts stay text, and a cell leads to its command", async () => {
  const dir = join(scratch, "awkward");
  cpSync(new URL("../tests/awkward-names", import.meta.url), dir, { recursive: true });
  const { page, faults } = await open(dir);
  assert.equal(await page.locator("h1").textContent(), "R&D <b>100%</b> of $x_1^2$ \\input{no}");
  assert.equal(await page.locator("b, i, img").count(), 0);
  assert.equal(await page.locator("h2").first().textContent(), "Wrong answers");

  await page.selectOption("#outcome", "wrong");
  assert.deepEqual(await page.locator("#rows .wrong").allTextContents(), ["wrong sat"]);
  await page.selectOption("#outcome", "error");
  await page.locator("#rows").getByRole("button", { name: "error" }).click();
  assert.equal(await page.textContent("#run-detail"), "</script><img src=x>\nsecond line");
  const command = String(await page.textContent("#run-command"));
  const printed = execFileSync("sh", ["-c", command]).toString();
  assert.equal(printed, "--file=/suites/é 中/it's $HOME & <i>.smt2\n");
  assert.deepEqual(faults, []);
});

test("100,000 runs can be sorted, filtered and paged, with one page in the DOM", async () => {
  const dir = mkdtempSync(join(scratch, "large-"));
  const configs = Array.from({ length: 20 }, (_, n) => `c${n}`);
  const manifest = [
    'format = 1\n[[suite]]\nname = "s"\npath = "/s"\ntimeout_s = 10.0',
    ...configs.map((name) => `[[config]]\nname = "${name}"\ncommand = ["${name}", "{file}"]`),
  ];
  const rows = ["suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,repetition,detail"];
  for (let n = 1; n <= 5000; n++) {
    for (const config of configs) {
      const status = config === "c3" && n % 1000 === 7 ? "timeout" : "sat";
      rows.push(`s,p${n}.smt2,${config},${status},sat,${n === 2500 ? 9 : n / 1000},0,9,1,`);
    }
  }
  writeFileSync(join(dir, "manifest.toml"), manifest.join("\n"));
  writeFileSync(join(dir, "runs.csv"), rows.join("\n") + "\n");
  const { page, faults } = await open(dir);
  const names = () => page.locator("#rows td:nth-child(2)").allTextContents();
  assert.equal((await names()).length, 100);

  await page.locator("#headings").getByRole("button", { name: "instance" }).click();
  await page.click("#next");
  assert.equal(await page.textContent("#count"), "101 to 200 of 5000 instances");
  assert.equal((await names())[0], "p101.smt2");
  const c3 = page.locator("#headings").getByRole("button", { name: "c3" });
  await c3.click();
  await c3.click();
  assert.deepEqual((await names()).slice(3, 6), ["p1007.smt2", "p7.smt2", "p2500.smt2"]);

  await page.selectOption("#outcome", "unsolved");
  assert.equal((await names()).length, 5);
  await page.fill("#search", "P20");
  assert.deepEqual(await names(), ["p2007.smt2"]);
  await page.locator("#rows").getByRole("button", { name: "timeout" }).click();
  assert.equal(await page.textContent("#run-command"), "c3 /s/p2007.smt2");
  await page.keyboard.press("Escape");
  await page.selectOption("#config", "c4");
  assert.equal(await page.textContent("#count"), "No instance matches");
  assert.deepEqual(faults, []);
});

/**
 * Two suites under the seeds 4 and 5, on which `b` misses `p1` and `a` misses `p2`.
 * @returns {string} The result folder.
 */
function seededStudy() {
  const dir = mkdtempSync(join(scratch, "seeded-"));
  const manifest = ["format = 3"];
  const rows = ["suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,repetition,detail,seed"];
  for (const name of ["a", "b"]) {
    const command = `["${name}", "--seed={seed}", "-T:{timeout}", "{file}"]`;
    manifest.push(`[[config]]\nname = "${name}"\ncommand = ${command}`);
  }
  for (const [suite, limit] of Object.entries({ s: 10, t: 20 })) {
    manifest.push(`[[suite]]\nname = "${suite}"\npath = "/${suite}/x"\ntimeout_s = ${limit}`);
    manifest.push("seeds = [4, 5]");
    for (const run of ["p0,a", "p0,b", "p1,a", "p1,b", "p2,a", "p2,b"]) {
      const status = run === "p1,b" || run === "p2,a" ? "unknown" : "sat";
      rows.push(...[4, 5].map((seed) => `${suite},${suite}${run},${status},sat,${seed},0,9,1,,${seed}`));
    }
  }
  writeFileSync(join(dir, "manifest.toml"), manifest.join("\n"));
  writeFileSync(join(dir, "runs.csv"), rows.join("\n") + "\n");
  return dir;
}

test("one set shows at a time, and its problems can be filtered by who solves them", async () => {
  const { page, faults } = await open(seededStudy());
  const headings = () => page.locator("h2:visible").allTextContents();
  const names = () => page.locator("#rows td:nth-child(2)").allTextContents();
  assert.deepEqual(await headings(), ["Differences on s", "s", "Instances"]);
  await page.getByRole("link", { name: "t", exact: true }).click();
  await page.getByRole("heading", { name: "Differences on t" }).waitFor();
  assert.deepEqual(await headings(), ["Differences on t", "t", "Instances"]);
  assert.deepEqual(await names(), ["tp0", "tp1", "tp2"]);

  await page.selectOption("#solver", "a");
  assert.deepEqual(await names(), ["tp0", "tp1"]);
  await page.selectOption("#failer", "b");
  assert.deepEqual(await names(), ["tp1"]);
  await page.locator("#rows").getByRole("button", { name: "unknown" }).click();
  assert.equal(await page.textContent("#run-command"), "b '--seed=5' -T:20 /t/x/tp1");
  assert.match(String(await page.textContent("#run-detail")), /seed 4: unknown in 4 s/);
  assert.deepEqual(faults, []);
});

test("a legend hides its curve, and a point leads to its problem", async () => {
  const { page, faults } = await open(seededStudy());
  const cactus = page.getByRole("figure", { name: "s: 3 problems" });
  const key = cactus.getByRole("button", { name: "b: 2" });
  const curve = cactus.locator(`[data-series="${await key.getAttribute("data-series")}"]`).first();
  assert.ok(await curve.isVisible());
  await key.click();
  assert.ok((await curve.isHidden()) && (await key.isVisible()));
  await key.press("Enter");
  assert.ok(await curve.isVisible());

  const points = page.locator("svg:visible path", { hasText: "sp2" });
  assert.equal(await points.count(), 2, "one for each seed");
  await points.last().click();
  assert.deepEqual(await page.locator("#rows td:nth-child(2)").allTextContents(), ["sp2"]);
  assert.deepEqual(faults, []);
});

test("a cell leads to its kept output, from a report in another folder too", async () => {
  const dir = mkdtempSync(join(scratch, "kept #1 "));
  mkdirSync(join(dir, "suite/home"), { recursive: true });
  writeFileSync(join(dir, "suite/it's.smt2"), "(check-sat)");
  writeFileSync(
    join(dir, "e.toml"),
    `suite = [{ name = "s", path = "suite" }]
     [[config]]
     name = "a"
     command = ["sh", "-c", "echo sat; echo $WORD; basename \\"$PWD\\"; cat"]
     stdin = true
     cwd = "suite/home"
     env.WORD = "<b>"`,
  );
  execFileSync(harness, ["run", join(dir, "e.toml"), "--out", join(dir, "out"), "--keep-output"]);
  const { page } = await open(join(dir, "out"), join(scratch, "elsewhere"));
  await page.locator("#rows").getByRole("button").click();
  const command = String(await page.textContent("#run-command"));
  const printed = "sat\n<b>\nhome\n(check-sat)";
  assert.equal(execFileSync("sh", ["-c", command]).toString(), printed);
  await page.getByRole("link", { name: "Output" }).click();
  assert.equal(await page.textContent("pre"), printed);
});
