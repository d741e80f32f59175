// The table of instances. Only one page of it is in the DOM, so its size does not matter.

/**
 * A status, a detail or a command is an index into `texts`.
 * @typedef {[status: number, seconds: number, detail: number, output: string, seed?: number]} Run
 * @typedef {[status: number, seconds: number, mib: number, runs?: Run[], seed?: number]} Cell
 * @typedef {[suite: number, name: string, expected: string, packed: 0 | 1, cells: (?Cell)[]]} Problem
 * @typedef {{label: string, floor: boolean}} Config
 * @typedef {{label: string, folder: string, commands: [plain: number, packed: number][]}} Suite
 * @typedef {{label: string, suites: number[]}} SuiteSet
 * @typedef {object} Data
 * @property {{file: string, seed: string}} placeholders What stands for these in a command.
 * @property {string} folder The way from this page to the result folder.
 * @property {number} omitted How many problems the page has no room for.
 * @property {string[]} texts
 * @property {Suite[]} suites
 * @property {SuiteSet[]} sets
 * @property {Config[]} configs
 * @property {Problem[]} problems
 * @typedef {{label: string, numeric: boolean, key: (problem: Problem) => string | number}} Column
 */

const PAGE_SIZE = 100;
const FAILURES = ["unknown", "timeout", "memout", "error", "wrong"];

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @type {Data} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);
const search = byId("search", HTMLInputElement);
const suite = byId("suite", HTMLSelectElement);
const config = byId("config", HTMLSelectElement);
const outcome = byId("outcome", HTMLSelectElement);
const solver = byId("solver", HTMLSelectElement);
const failer = byId("failer", HTMLSelectElement);
const previous = byId("previous", HTMLButtonElement);
const next = byId("next", HTMLButtonElement);
const headings = byId("headings", HTMLTableRowElement);
const collator = new Intl.Collator("en", { numeric: true });

/** @param {Cell} cell */
const statusOf = (cell) => data.texts[cell[0]];
/** @param {string} status */
const isAnswer = (status) => status === "sat" || status === "unsat";
/** @param {Cell} cell */
const isSolved = (cell) => isAnswer(statusOf(cell));
/** @type {(cell: Cell, index: number) => boolean} A floor has a time, but never an answer. */
const isFinished = (cell, index) =>
  data.configs[index].floor ? statusOf(cell) === "unknown" : isSolved(cell);

/** @type {Column[]} */
const columns = [
  { label: "suite", numeric: false, key: ([suite]) => suite },
  { label: "instance", numeric: false, key: ([, name]) => name },
  { label: "expected", numeric: false, key: ([, , expected]) => expected },
  ...data.configs.map(({ label }, index) => ({
    label,
    numeric: true,
    key: (/** @type {Problem} */ problem) => rank(problem[4][index], index),
  })),
];

/** @type {Problem[]} */
let matches = [];
let page = 0;

/**
 * Orders by time, with failures after every time and missing runs first.
 * @param {?Cell} cell
 * @param {number} index
 */
function rank(cell, index) {
  if (!cell) return -1;
  if (isFinished(cell, index)) return cell[1];
  const failure = FAILURES.findIndex((name) => statusOf(cell).startsWith(name));
  return 1e9 * (1 + failure) + cell[1];
}

/** @type {(cell: ?Cell, index: number) => boolean} */
function cellMatches(cell, index) {
  if (!cell || (config.value && Number(config.value) !== index)) return false;
  if (!outcome.value) return true;
  if (data.configs[index].floor && isFinished(cell, index)) return false;
  if (outcome.value === "unsolved") return !isSolved(cell);
  if (statusOf(cell).startsWith(outcome.value)) return true;
  return cell[3]?.some(([status]) => data.texts[status] === outcome.value) ?? false;
}

/**
 * Whether the configuration chosen in `select`, if any, ran and ended as `solved` says.
 * @type {(cells: (?Cell)[], select: HTMLSelectElement, solved: boolean) => boolean}
 */
function endsAs(cells, select, solved) {
  const cell = cells[Number(select.value)];
  return !select.value || (cell !== null && isSolved(cell) === solved);
}

function filter() {
  const wanted = search.value.trim().toLowerCase();
  const suites = suite.value ? data.sets[Number(suite.value)].suites : null;
  matches = data.problems.filter(
    ([index, name, , , cells]) =>
      (!suites || suites.includes(index)) &&
      endsAs(cells, solver, true) &&
      endsAs(cells, failer, false) &&
      name.toLowerCase().includes(wanted) &&
      cells.some(cellMatches),
  );
  showPage(0);
}

/** @type {(column: Column, heading: HTMLElement) => void} */
function sortBy({ key }, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of headings.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  data.problems.sort((first, second) => {
    const [a, b] = [key(first), key(second)];
    return sign * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
  });
  filter();
}

/** @param {number} number */
function showPage(number) {
  page = number;
  const start = page * PAGE_SIZE;
  const shown = matches.slice(start, start + PAGE_SIZE);
  byId("rows", HTMLElement).replaceChildren(...shown.map(tableRow));
  byId("count", HTMLElement).textContent = shown.length
    ? `${start + 1} to ${start + shown.length} of ${matches.length} instances`
    : "No instance matches";
  byId("window", HTMLElement).scrollTop = 0;
  previous.disabled = page === 0;
  next.disabled = start + PAGE_SIZE >= matches.length;
}

/** @type {(text: string, action: () => void) => HTMLButtonElement} */
function button(text, action) {
  return Object.assign(document.createElement("button"), { textContent: text, onclick: action });
}

/**
 * Such as " (2/3)", if only some of a cell's runs gave an answer.
 * @param {Cell} cell
 */
function shareAnswered([, , , runs = []]) {
  const count = runs.filter(([status]) => isAnswer(data.texts[status])).length;
  return count > 0 && count < runs.length ? ` (${count}/${runs.length})` : "";
}

/** @param {Problem} problem */
function tableRow(problem) {
  const row = document.createElement("tr");
  const [suite, name, expected, , cells] = problem;
  for (const text of [data.suites[suite].label, name, expected]) row.insertCell().textContent = text;
  cells.forEach((cell, index) => {
    const element = row.insertCell();
    if (!cell) return;
    const finished = isFinished(cell, index);
    element.classList.add("number");
    if (!finished) element.classList.add(statusOf(cell).startsWith("wrong") ? "wrong" : "unsolved");
    const text = (finished ? String(cell[1]) : statusOf(cell)) + shareAnswered(cell);
    element.append(button(text, () => showRun(problem, index, cell)));
  });
  return row;
}

/** @param {string} word */
const shellWord = (word) =>
  /^[\w./+=,@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** @type {(problem: Problem, config: number, cell: Cell) => void} */
function showRun([suite, name, expected, packed], config, cell) {
  const [, seconds, mib, runs = [], seed] = cell;
  const numbered = (/** @type {number} */ index) => (runs.length > 1 ? ` of run ${index + 1}` : "");
  const details = runs.map(([status, time, detail, , seed], index) => {
    const run = `Run ${index + 1}${seed === undefined ? "" : `, seed ${seed}`}`;
    const facts = runs.length > 1 ? `${run}: ${data.texts[status]} in ${time} s. ` : "";
    return facts + data.texts[detail];
  });
  const facts = `${statusOf(cell)} after ${seconds} s, with ${mib} MiB at most`;
  const { folder, commands } = data.suites[suite];
  const command = data.texts[commands[config][packed]].replaceAll(data.placeholders.seed, `${seed}`);
  const texts = {
    "run-title": `${data.configs[config].label} on ${name}`,
    "run-facts": facts + (expected ? `; expected ${expected}` : ""),
    "run-detail": details.join("\n"),
    "run-command": command.split(data.placeholders.file).join(folder + shellWord(name)),
  };
  for (const [id, text] of Object.entries(texts)) byId(id, HTMLElement).textContent = text;
  const links = runs.flatMap(([, , , output], index) => {
    const parts = [".", data.folder, output].join("/").split("/").filter(Boolean);
    const href = parts.map(encodeURIComponent).join("/");
    const link = { href, textContent: `Output${numbered(index)}` };
    return output ? [Object.assign(document.createElement("a"), link), " "] : [];
  });
  byId("run-output", HTMLElement).replaceChildren(...links);
  byId("run", HTMLDialogElement).showModal();
}

/**
 * Lists the problem of a plot's point, which is named by its title.
 * @param {Event} event
 */
function findPoint({ target }) {
  const title = target instanceof SVGPathElement ? target.textContent?.trim() : null;
  if (!title) return;
  for (const control of [config, outcome, solver, failer]) control.value = "";
  search.value = title.replace(/ \(and \d+ more\)$/, "");
  filter();
  byId("instances", HTMLElement).scrollIntoView();
}

for (const column of columns) {
  const heading = headings.appendChild(document.createElement("th"));
  heading.classList.toggle("number", column.numeric);
  heading.append(button(column.label, () => sortBy(column, heading)));
}
data.sets.forEach(({ label }, index) => suite.add(new Option(label, String(index))));
data.configs.forEach(({ label, floor }, index) => {
  for (const select of floor ? [config] : [config, solver, failer]) {
    select.add(new Option(label, String(index)));
  }
});
for (const name of ["unsolved", "sat", "unsat", ...FAILURES]) outcome.add(new Option(name));
for (const control of [search, suite, config, outcome, solver, failer]) {
  control.addEventListener("input", filter);
}
document.addEventListener("click", findPoint);
if (data.omitted) {
  byId("omitted", HTMLElement).textContent =
    `${data.omitted} instances are only in the result folder. ` +
    "Listed first were those with wrong answers, errors and unsolved runs.";
}
previous.addEventListener("click", () => showPage(page - 1));
next.addEventListener("click", () => showPage(page + 1));
filter();
