"use strict";
const claims = [...document.querySelectorAll(".claim")];
const form = document.getElementById("filter");
const verdict = document.getElementById("verdict");
const text = document.getElementById("text");

function applyFilter() {
  const words = text.value.toLowerCase().split(/\s+/);
  for (const claim of claims) {
    const haystack = claim.dataset.text.toLowerCase();
    claim.hidden = (verdict.value !== "" && claim.dataset.verdict !== verdict.value)
      || !words.every((word) => haystack.includes(word));
  }
  const shown = claims.filter((claim) => !claim.hidden).length;
  document.getElementById("shown").value = `${shown} of ${claims.length}`;
}

// A link must reach its claim even when the filter hides it.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  const claim = target?.closest(".claim");
  if (!claim) return;
  if (claim.hidden) {
    form.reset();
    applyFilter();
  }
  claim.querySelector("details").open = true;
  target.scrollIntoView();
}

function copy(button) {
  const code = button.previousElementSibling;
  getSelection().selectAllChildren(code);
  const say = (label) => {
    button.textContent = label;
    setTimeout(() => { button.textContent = "Copy"; }, 1500);
  };
  if (!navigator.clipboard) return say("Selected");
  navigator.clipboard.writeText(code.textContent).then(() => say("Copied"), () => say("Selected"));
}

form.addEventListener("input", applyFilter);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => reveal(location.hash));
document.addEventListener("click", (event) => {
  if (event.target.matches(".copy button")) copy(event.target);
  if (event.target.matches("a")) reveal(event.target.hash);
});

// A phone shows no scroll bar, so a formula or a table that is cut off says so.
const resizes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const box = target.closest(".scroll");
    requestAnimationFrame(() => box.classList.toggle("wide", box.firstElementChild.clientWidth > box.offsetWidth + 1));
  }
});
for (const part of document.querySelectorAll(".scroll, .scroll > *")) resizes.observe(part);

// Print can neither fold nor scroll, so derivations are opened and wide formulas made smaller.
let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll("details:not([open])")].filter((d) => d.querySelector(".steps"));
  for (const details of opened) details.open = true;
  const formulas = [...document.querySelectorAll("math")];
  const widths = formulas.map((math) => math.scrollWidth / parseFloat(getComputedStyle(math).fontSize));
  formulas.forEach((math, i) => math.style.setProperty("--width-in-ems", widths[i] || 1));
});
addEventListener("afterprint", () => {
  for (const details of opened) details.open = false;
});

applyFilter();
reveal(location.hash);
