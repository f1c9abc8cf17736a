// Folds a section's questions as they are answered, and goes on once a shortcut has finished the page.
"use strict";

(() => {
  const unfold = () => document.getElementById(decodeURIComponent(location.hash.slice(1)))?.setAttribute("open", "");
  const answered = new Set(); // the ids of those that were answered on this visit, and are not folded yet
  let touched = null;
  for (const name of ["pointerdown", "focusin"]) document.addEventListener(name, ({ target }) => (touched = target));

  // Only what lies above the finger folds, and only if scrolling can keep the rest of the page still.
  function foldAbove(current) {
    const top = () => current.getBoundingClientRect().top;
    for (const id of answered) {
      const question = document.getElementById(id);
      if (!question?.matches("[open]:not([data-open], .misses)") || question.querySelector("[data-unsaved], .extras[open]")) continue;
      if (question.getBoundingClientRect().bottom > top() + 1) continue;
      const [before, room] = [top(), scrollY];
      question.open = false;
      const moved = before - top();
      if (moved > room) question.open = true;
      else answered.delete(id);
      scrollBy(0, top() - before);
    }
  }

  document.addEventListener("anju:redrawn", ({ detail: form }) => {
    for (const question of document.querySelectorAll(".question[data-open]")) question.open = true;
    const own = form?.closest("details.question");
    if (own) answered.add(own.id);
    if (own?.contains(touched)) foldAbove(own);
    const finished = document.querySelector("#next[data-finished]");
    if (form?.id.startsWith("page-") && !document.querySelector("[data-unsaved]")) finished?.click();
  });

  addEventListener("hashchange", unfold);
  unfold();
})();
