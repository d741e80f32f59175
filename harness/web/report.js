// The table of instances. Only one page of it is in the DOM, so its size does not matter.

/**
 * @typedef {[status: string, seconds: number, mib: number, detail?: string, command?: ?string]} Cell
 * @typedef {{label: string, command: string, floor: boolean}} Config
 * @typedef {{suite: number, name: string, file: string, expected: ?string, cells: (?Cell)[]}} Problem
 * @typedef {{placeholder: string, suites: string[], configs: Config[], problems: Problem[]}} Data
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
const previous = byId("previous", HTMLButtonElement);
const next = byId("next", HTMLButtonElement);
const headings = byId("headings", HTMLTableRowElement);
const collator = new Intl.Collator("en", { numeric: true });

/** @param {Cell} cell */
const isSolved = (cell) => cell[0] === "sat" || cell[0] === "unsat";
/** @type {(cell: Cell, index: number) => boolean} A floor has a time, but never an answer. */
const isFinished = (cell, index) =>
  data.configs[index].floor ? cell[0] === "unknown" : isSolved(cell);

/** @type {Column[]} */
const columns = [
  { label: "suite", numeric: false, key: (problem) => problem.suite },
  { label: "instance", numeric: false, key: (problem) => problem.name },
  { label: "expected", numeric: false, key: (problem) => problem.expected ?? "" },
  ...data.configs.map(({ label }, index) => ({
    label,
    numeric: true,
    key: (/** @type {Problem} */ problem) => rank(problem.cells[index], index),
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
  return 1e9 * (1 + FAILURES.findIndex((failure) => cell[0].startsWith(failure))) + cell[1];
}

/** @type {(cell: ?Cell, index: number) => boolean} */
function cellMatches(cell, index) {
  if (!cell || (config.value && Number(config.value) !== index)) return false;
  if (!outcome.value) return true;
  if (data.configs[index].floor && isFinished(cell, index)) return false;
  if (outcome.value === "unsolved") return !isSolved(cell);
  return cell[0].startsWith(outcome.value);
}

function filter() {
  const wanted = search.value.trim().toLowerCase();
  matches = data.problems.filter(
    (problem) =>
      (!suite.value || Number(suite.value) === problem.suite) &&
      problem.name.toLowerCase().includes(wanted) &&
      problem.cells.some(cellMatches),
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
  previous.disabled = page === 0;
  next.disabled = start + PAGE_SIZE >= matches.length;
}

/** @type {(text: string, action: () => void) => HTMLButtonElement} */
function button(text, action) {
  return Object.assign(document.createElement("button"), { textContent: text, onclick: action });
}

/** @param {Problem} problem */
function tableRow(problem) {
  const row = document.createElement("tr");
  for (const text of [data.suites[problem.suite], problem.name, problem.expected]) {
    row.insertCell().textContent = text;
  }
  problem.cells.forEach((cell, index) => {
    const element = row.insertCell();
    if (!cell) return;
    const finished = isFinished(cell, index);
    element.classList.add("number");
    if (!finished) element.classList.add(cell[0].startsWith("wrong") ? "wrong" : "unsolved");
    const text = finished ? cell[1].toFixed(4) : cell[0];
    element.append(button(text, () => showRun(problem, data.configs[index], cell)));
  });
  return row;
}

/** @type {(problem: Problem, config: Config, cell: Cell) => void} */
function showRun(problem, { label, command: usual }, [status, seconds, mib, detail, command]) {
  const expected = problem.expected ? `; expected ${problem.expected}` : "";
  const texts = {
    "run-title": `${label} on ${problem.name}`,
    "run-facts": `${status} after ${seconds} s, with ${mib} MiB at most${expected}`,
    "run-detail": detail ?? "",
    "run-command": command ?? usual.split(data.placeholder).join(problem.file),
  };
  for (const [id, text] of Object.entries(texts)) byId(id, HTMLElement).textContent = text;
  byId("run", HTMLDialogElement).showModal();
}

for (const column of columns) {
  const heading = headings.appendChild(document.createElement("th"));
  heading.classList.toggle("number", column.numeric);
  heading.append(button(column.label, () => sortBy(column, heading)));
}
data.suites.forEach((label, index) => suite.add(new Option(label, String(index))));
data.configs.forEach(({ label }, index) => config.add(new Option(label, String(index))));
for (const name of ["unsolved", "sat", "unsat", ...FAILURES]) outcome.add(new Option(name));
for (const control of [search, suite, config, outcome]) control.addEventListener("input", filter);
previous.addEventListener("click", () => showPage(page - 1));
next.addEventListener("click", () => showPage(page + 1));
filter();
