// A calculator's answer follows its form: a new choice is worked out at once, and typing hides the old answer.
"use strict";

document.getElementById("question").addEventListener("input", ({ target }) => {
  const answer = document.getElementById("answer");
  if (!answer) return;
  answer.hidden = true;
  if (target.matches("select") && target.form.checkValidity()) target.form.requestSubmit();
});
