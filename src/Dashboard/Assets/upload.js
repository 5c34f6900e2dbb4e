// Guards the upload page's two forms.
"use strict";

// What is imported is the reading that is shown, so a choice made since must be read first.
const importButton = document.querySelector("#preview button");
document.getElementById("reading").addEventListener("input", () => {
  if (importButton) {
    importButton.disabled = true;
    document.getElementById("read-again").hidden = false;
  }
});

// Says at once that a file is too large, before the browser spends minutes sending it.
for (const input of document.querySelectorAll("input[data-most-bytes]")) {
  input.addEventListener("change", () => {
    const isTooLarge = input.files[0]?.size > Number(input.dataset.mostBytes);
    const refusal = document.getElementById("too-large");
    refusal.hidden = !isTooLarge;
    input.setCustomValidity(isTooLarge ? refusal.textContent : "");
  });
}
