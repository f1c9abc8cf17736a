// Small conveniences. Saving answers is in saving.js.
"use strict";

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  if ("print" in button.dataset) window.print();
  if ("goBack" in button.dataset) history.back();
  if ("confirm" in button.dataset && !confirm(button.dataset.confirm)) event.preventDefault();
  if ("locate" in button.dataset) locate(button);
});

// The way back to the list of houses keeps its search and filter.
addEventListener("pagehide", () => document.getElementById("houses") && sessionStorage.setItem("list", location.search));
document.addEventListener("click", ({ target }) => {
  const back = target.closest("a[data-list]");
  if (back) back.search = sessionStorage.getItem("list") ?? "";
}, true);

// A browser would word these in its own language, not in the page's.
document.addEventListener("invalid", ({ target }) => {
  if (target.validity.valueMissing) target.setCustomValidity(document.body.dataset.required ?? "");
}, true);
document.addEventListener("input", ({ target }) => {
  target.setCustomValidity?.("");
  if (target.matches(".file input")) target.closest(".file").querySelector("output").value = target.files[0]?.name ?? "";
});

// Style sheets hide a result that its form has left behind: by `.htmx-request` while waiting, and by this after a failure.
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.elt.toggleAttribute("data-unanswered", !detail.successful));

// Forms with a button of their own: keep what was typed until it is sent or given up, and send them once however often
// the button is tapped.
let edited = null;
const typed = {};
function keepTyped(form, ...inputs) {
  edited = form;
  for (const input of inputs) typed[input.name] = input.value;
  anjuDrafts.remember({ form: "typed", typed });
}
document.addEventListener("input", ({ target }) => target.form?.matches("[data-warns]") && keepTyped(target.form, target));
for (const form of document.querySelectorAll("[data-warns]")) {
  for (const [name, value] of Object.entries(anjuDrafts.all().find((draft) => draft.typed)?.typed ?? {})) {
    if (form.elements[name]) keepTyped(form, Object.assign(form.elements[name], { value }));
  }
}
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-saves]") || form.method !== "post") return;
  if ("sent" in form.dataset) return event.preventDefault();
  form.dataset.sent = "";
  setTimeout(() => delete form.dataset.sent, 5000); // the visit may have been called off
  if (form !== edited) return;
  edited = null;
  anjuDrafts.forget("typed");
});
addEventListener("beforeunload", (event) => edited && event.preventDefault());
addEventListener("pagehide", () => edited && anjuDrafts.forget("typed")); // a killed tab never gets this far

// The Geolocation API gives WGS84, whatever the maps on the phone show.
function locate(button) {
  const status = document.getElementById("locating");
  const fields = button.form.elements;
  const failed = () => (status.textContent = button.dataset.failed);
  if (!navigator.geolocation) return failed();
  status.textContent = button.dataset.waiting;
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => {
      fields.latitude.value = coords.latitude.toFixed(6);
      fields.longitude.value = coords.longitude.toFixed(6);
      fields.accuracy_m.value = Math.ceil(coords.accuracy);
      fields.datum.value = "WGS84";
      fields.located.value = [fields.latitude, fields.longitude, fields.accuracy_m].map((box) => box.value).join(" ");
      status.textContent = "";
      keepTyped(button.form, fields.latitude, fields.longitude, fields.accuracy_m, fields.datum, fields.located);
    },
    failed,
    { enableHighAccuracy: true, timeout: 30000 },
  );
}
