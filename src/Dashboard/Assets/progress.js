// Follows work that a worker is doing, and shows the page again once it is done.
"use strict";

async function follow(panel) {
  try {
    const progress = await (await fetch(panel.dataset.progress)).json();
    if (progress.status !== "running") {
      location.replace(location.pathname + location.search);
      return;
    }
    panel.querySelector("progress").value = progress.linesDone;
    panel.querySelector("[role=status]").textContent =
      `${progress.linesDone} of ${progress.lineCount} lines valued. ${progress.retrying ?? ""}`;
  } catch {
    panel.querySelector("[role=status]").textContent = "The server is not answering. Still trying.";
  }
  setTimeout(follow, 700, panel);
}

document.querySelectorAll("[data-progress]").forEach(follow);

// Where the page has a form that may be half filled, the mark names one section, and only that is shown again.
async function refresh(id) {
  try {
    const html = await (await fetch(location.pathname + location.search)).text();
    const section = new DOMParser().parseFromString(html, "text/html").getElementById(id);
    if (!section.querySelector("[data-pending]")) {
      document.getElementById(id).replaceWith(section);
      return;
    }
  } catch {
    document.querySelector("[data-pending]").textContent = "The server is not answering. Still trying.";
  }
  setTimeout(refresh, 2000, id);
}

const pending = document.querySelector("[data-pending]")?.dataset.pending;
if (pending !== undefined) {
  setTimeout(() => pending ? refresh(pending) : location.reload(), 2000);
}
