// Eases long forms. Each works without this, a row at a time.
"use strict";

function unfold(element) {
  for (let part = element?.closest("details"); part; part = part.parentElement.closest("details")) {
    part.open = true;
  }
}

function showTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  unfold(target);
  target?.scrollIntoView();
}

// A list ends in a blank row. Once that is used, another takes its place.
function addRow(row, blank) {
  const { list, row: number } = row.dataset;
  const [used, next] = [`${list}.${number}.`, `${list}.${Number(number) + 1}.`];
  for (const element of blank.querySelectorAll("*")) {
    for (const attribute of ["name", "id", "data-list"].filter(each => element.getAttribute(each)?.startsWith(used))) {
      element.setAttribute(attribute, next + element.getAttribute(attribute).slice(used.length));
    }
  }
  blank.dataset.row = Number(number) + 1;
  row.after(blank);
  watch(blank);
}

function watch(element) {
  for (const row of [element, ...element.querySelectorAll("[data-list]")].filter(each => each.matches("[data-list]"))) {
    const blank = row.cloneNode(true);
    row.addEventListener("input", () => addRow(row, blank), { once: true });
  }
}

watch(document.body);
showTarget();
addEventListener("hashchange", showTarget);
document.addEventListener("invalid", event => unfold(event.target), true);
