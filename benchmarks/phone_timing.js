// Runs in the top page of each app that benchmarks/phone.py times. Times are in ms, each up to a drawn frame.
if (window === top) {
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
  const changed = (node, holds) =>
    new Promise((done) => {
      const watch = new MutationObserver(() => holds() && done(watch.disconnect()));
      watch.observe(node, { subtree: true, attributeFilter: ["data-state", "data-unsaved"] });
    });

  // Gives another answer than the present one. Enketo stores nothing, so it has no time for saving.
  window.tap = async (field, turn) => {
    const form = frames[0]?.document.getElementById(`answer-${field}`);
    const start = performance.now();
    if (!form) {
      document.querySelector(`[name="/data/q0"][value=${turn % 2 ? "b" : "a"}]`).click();
      return { chosen: (await drawn()) - start };
    }
    [...form.querySelectorAll("[aria-pressed]:not(.unsure)")].slice(0, 2).find((button) => button.ariaPressed === "false").click();
    const [chosen, saved] = await Promise.all([drawn(), changed(form, () => !form.dataset.unsaved).then(drawn)]);
    return { chosen: chosen - start, saved: saved - start, at: saved };
  };

  window.opened = changed(document, () => document.querySelector("[data-state=ready]"))
    .then(drawn)
    .then(async (readable) => ({ readable, ...(frames[0] && { first: (await tap("wall.unit_mpa@0-all", 1)).at }) }));
}
