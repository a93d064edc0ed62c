// Links each sentence to its edges and operations, in both directions.
"use strict";
const sentences = [...document.querySelectorAll("[data-links]")];
const parts = [...document.querySelectorAll("[data-link]")];
const linksOf = (sentence) => sentence.dataset.links.split(" ");
let pinned = null;

function light(item) {
  const isSentence = item !== null && "links" in item.dataset;
  const links = item === null ? [] : isSentence ? linksOf(item) : [item.dataset.link];
  document.body.classList.toggle("pointing", links.some(Boolean));
  for (const part of parts) part.classList.toggle("lit", links.includes(part.dataset.link));
  for (const sentence of sentences) {
    const lit = isSentence ? sentence === item : linksOf(sentence).includes(links[0]);
    sentence.classList.toggle("lit", lit);
    sentence.classList.toggle("pinned", sentence === pinned);
  }
}

const itemAt = (event) => event.target.closest?.("[data-links], [data-link]") ?? null;

function pin(item) {
  pinned = item === pinned ? null : item;
  light(item);
}

document.addEventListener("mouseover", (event) => light(itemAt(event) ?? pinned));
document.addEventListener("focusin", (event) => light(itemAt(event) ?? pinned));
document.addEventListener("click", (event) => pin(itemAt(event)));
document.addEventListener("keydown", (event) => {
  const at = sentences.indexOf(document.activeElement);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "Escape") {
    pin(null);
  } else if (event.key === "Enter") {
    pin(itemAt(event));
  } else if (step && at >= 0 && sentences[at + step]) {
    sentences[at + step].closest("details")?.setAttribute("open", "");
    sentences[at + step].focus();
    event.preventDefault();
  }
});
