// Shows one tab at a time, and lets a legend hide its curves. Without it the page shows all.

const tabs = [...document.querySelectorAll(".tab")];

function showTab() {
  const shown = tabs.find((tab) => `#${tab.id}` === location.hash) ?? tabs[0];
  for (const tab of tabs) tab.toggleAttribute("hidden", tab !== shown);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${shown.id}` ? "page" : null;
  }
  // The table of instances follows.
  const suite = document.getElementById("suite");
  if (suite instanceof HTMLSelectElement) {
    suite.value = shown.getAttribute("data-set") ?? "";
    suite.dispatchEvent(new Event("input"));
  }
}

/** @param {Element} key An entry of a legend. */
function makeSwitch(key) {
  const twins = `[data-series="${key.getAttribute("data-series")}"]`;
  const parts = [...(key.closest("svg")?.querySelectorAll(twins) ?? [])];
  if (!parts.some((part) => part !== key && part.childElementCount)) return;
  const toggle = () => {
    for (const part of parts) part.classList.toggle("off");
    key.ariaPressed = String(!key.classList.contains("off"));
  };
  Object.assign(key, { role: "button", tabIndex: 0, ariaPressed: "true" });
  key.addEventListener("click", toggle);
  key.addEventListener("keydown", (event) => {
    if (!(event instanceof KeyboardEvent) || ![" ", "Enter"].includes(event.key)) return;
    event.preventDefault();
    toggle();
  });
}

document.querySelectorAll(".key").forEach(makeSwitch);
addEventListener("hashchange", () => {
  showTab();
  scrollTo(0, 0);
});
showTab();
