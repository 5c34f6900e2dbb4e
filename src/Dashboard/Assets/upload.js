// Says at once that a file is too large, before the browser spends minutes sending it.
"use strict";

for (const input of document.querySelectorAll("input[data-most-bytes]")) {
  input.addEventListener("change", () => {
    const isTooLarge = input.files[0]?.size > Number(input.dataset.mostBytes);
    const refusal = document.getElementById("too-large");
    refusal.hidden = !isTooLarge;
    input.setCustomValidity(isTooLarge ? refusal.textContent : "");
  });
}
