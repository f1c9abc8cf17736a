// Saves each answer as it is given, one request at a time and in order.
//
// A form is marked `data-unsaved` from the first keystroke until its own reply arrives. Replies redraw the whole page
// but leave such forms alone, and what they hold is also kept as a draft, so a killed tab sends it on reopening.
//
// A phone shows its last screen from storage while Python starts. That page is marked `data-stale` until a reply has
// redrawn it, and takes taps like any other.
"use strict";

(() => {
  const [LARGEST_PHOTO, DOUBLE_TAP_MS, SLOW_MS] = [40 * 2 ** 20, 600, 400];
  const BOXES = "input:not([type=hidden]), textarea, select";
  const chosen = {}; // by form: how many photos it has been given since it was last idle
  const queue = []; // {form: id, url, values: [[name, value]], file?}
  const early = new WeakSet(); // forms that were answered on a stored screen
  let sending = null;
  let failed = false;
  let afterwards = null; // a link that waits for the queue
  let touched = null; // what the surveyor last pressed or moved to
  let leaving = false;
  let slow; // the timer after which verdicts are marked as behind

  const byId = (id) => document.getElementById(id);
  const token = () => document.querySelector("meta[name=csrf-token]").content;
  const root = document.documentElement;
  const isStale = () => "stale" in root.dataset;

  // For the style sheet, as phones' browsers may have no `:has()`: which notes, photos and verdicts are behind.
  function showWaiting() {
    if (queue.length) slow ??= setTimeout(() => (root.dataset.behind = ""), SLOW_MS);
    else {
      slow = clearTimeout(slow);
      delete root.dataset.behind;
    }
    for (const extras of document.querySelectorAll(".extras[data-holds]")) delete extras.dataset.holds;
    for (const form of document.querySelectorAll(".extras [data-unsaved]")) form.closest(".extras").dataset.holds = form.dataset.unsaved;
  }

  function press(form, chosen) {
    for (const button of form.querySelectorAll("[aria-pressed]")) button.setAttribute("aria-pressed", chosen(button));
  }

  // Drafts

  const { remember, forget } = anjuDrafts;

  function jobFor(form, button) {
    const values = [...new FormData(form)].filter(([name, value]) => name !== "csrf_token" && typeof value === "string");
    if (button?.name) values.push([button.name, button.value]);
    return { form: form.id, url: form.getAttribute("action"), values };
  }

  function bodyOf(job) {
    const body = new FormData();
    for (const [name, value] of job.values) body.append(name, value);
    return body;
  }

  // What was typed on a page that was left, or killed, is saved by whichever page opens next. If it is refused, that
  // survey's pages point to it.
  async function saveLeftovers() {
    const survey = location.pathname.match(/^.*\/surveys\/\w+\//)?.[0] ?? "/";
    const left = anjuDrafts.elsewhere().filter(([, job]) => job.values);
    let saved = false;
    for (const [path, job] of left) {
      const { status } = await (window.anjuHost?.post ?? post)(job.url, bodyOf(job)).catch(() => ({}));
      if (status === 200 || status === 404) {
        anjuDrafts.forget(job.form, path);
        saved = true;
      } else if (path.startsWith(survey)) {
        byId("sign")?.setAttribute("disabled", ""); // the answer that it was to replace still stands
        byId("elsewhere").querySelector("a").href = path;
        byId("elsewhere").hidden = false;
      }
    }
    if (saved && !queue.length && !touched) location.reload();
  }

  // A closed tab may be the last page for days. Its drafts stay too, as no reply can say that this arrived.
  function sendOnLeaving() {
    for (const job of anjuDrafts.all().filter((job) => job.values && !window.anjuHost)) {
      const body = bodyOf(job);
      body.set("csrf_token", token());
      navigator.sendBeacon(job.url, body);
    }
  }

  function resume() {
    for (const job of anjuDrafts.all()) {
      if (job.typed) continue; // app.js puts these back
      const form = byId(job.form);
      if (job.camera) {
        forget(job.form);
        if (form) complain(form, form.dataset.retake);
        continue;
      }
      const typed = [...job.values];
      for (const input of form?.querySelectorAll("input:not([type=hidden]), textarea") ?? []) {
        const at = typed.findIndex(([name]) => name === input.name);
        if (at >= 0) input.value = typed.splice(at, 1)[0][1];
      }
      if (form && typed.some(([name]) => name === "choice")) press(form, (button) => typed.some(([name, value]) => name === button.name && value === button.value));
      enqueue({ ...job, resumed: true });
    }
  }

  // The queue

  function enqueue(job) {
    const form = byId(job.form);
    if (form) form.dataset.unsaved = "sending";
    if (!job.file) remember(job);
    queue.push(job);
    failed = false;
    showWaiting();
    send();
  }

  async function post(url, values) {
    let result;
    await htmx.ajax("POST", url, {
      source: byId(values.has("photo") ? "photo-sender" : "sender"),
      values,
      headers: { "X-CSRFToken": token() },
      handler: (_, { xhr }) => (result = { status: xhr.status, reply: xhr.responseText }),
    });
    return result;
  }

  async function send() {
    if (sending || failed) return;
    sending = queue[0];
    if (!sending) return afterwards ? afterwards() : refresh();
    const job = sending;
    const body = bodyOf(job);
    // An earlier job may have moved this answer on; a resumed draft replaces only what it saw.
    const form = byId(job.form);
    if (form?.elements.seen && !job.resumed) {
      for (const name of ["seen", "keys"]) if (form.elements[name]) body.set(name, form.elements[name].value);
    }
    // A crack that was typed but refused is not a blank for "seen and sound" to fill.
    if (form?.matches(".shortcut")) {
      const held = [...document.querySelectorAll(".field [data-unsaved] [name=keys]")].flatMap((keys) => keys.value.split(" "));
      body.set("keys", body.get("keys").split(" ").filter((key) => !held.includes(key)).join(" "));
    }
    if (!isStale()) body.set("on_screen", unchangedQuestions(form).map((question) => question.dataset.digest).join(" "));
    job.status = 0;
    showProgress(job);
    await deliver(job, body);
    settle(job);
    showProgress(job);
    showWaiting();
    sending = null;
    send();
  }

  // Those that are as the server drew them. It leaves out of its reply each one that it would draw the same again.
  const unchangedQuestions = (answered) =>
    [...document.querySelectorAll("[data-digest]")].filter((question) => !question.contains(answered) && !question.querySelector("[data-unsaved]"));

  // If no answer's reply has done it first.
  async function refresh() {
    if (!isStale()) return;
    await anjuHost.started;
    if (!isStale() || queue.length || leaving) return;
    const { status, reply } = await anjuHost.get(location.href);
    if (!isStale() || queue.length || leaving) return;
    if (status === 200) redraw(reply, null);
    else location.reload();
  }

  async function deliver(job, body) {
    try {
      if (job.file?.size > LARGEST_PHOTO) return Object.assign(job, { status: 413, reply: job.tooLarge });
      if (job.file && window.anjuHost) body.append("prepared", JSON.stringify(await anjuHost.preparePhoto(job.file)));
      else if (job.file) body.append("photo", job.file);
      Object.assign(job, await (window.anjuHost?.post ?? post)(job.url, body));
    } catch {
      // No reply: the status stays 0.
    }
  }

  function showProgress(job) {
    const line = job.file && byId(job.form)?.querySelector(".uploading");
    if (!line) return;
    const left = queue.filter((each) => each.form === job.form).length;
    const total = chosen[job.form];
    line.hidden = !left;
    Object.assign(line.querySelector("progress"), { max: total, value: total - left });
    line.querySelector("span").textContent = line.parentNode.dataset.progress.replace("{n}", total - left + 1).replace("{total}", total);
  }

  function settle(job) {
    const form = byId(job.form);
    const refused = [400, 404, 409, 413, 415].includes(job.status); // sending it again would not help
    if (!refused && job.status !== 200 && job.status !== 422) {
      failed = true;
      afterwards = null;
      for (const waiting of queue) byId(waiting.form)?.setAttribute("data-unsaved", "failed");
      byId("unsaved-why").textContent = job.status ? job.reply : byId("unsaved").dataset.offline;
      byId("unsaved").hidden = false;
      // A photo that does not fit on the disk must not hold up the answers behind it.
      if (job.status && job.file) queue.push(queue.shift());
      return;
    }
    queue.shift();
    byId("unsaved").hidden = true;
    const superseded = form?.dataset.unsaved === "typing" || queue.some((later) => later.form === job.form);
    if (!superseded) {
      form?.removeAttribute("data-unsaved");
      early.delete(form);
      if (job.status !== 422) forget(job.form);
      if (refused && !job.file) form?.setAttribute("data-unsaved", "refused");
    }
    if (refused) {
      afterwards = null;
      const earlier = form?.querySelector(".mistake:not([hidden])")?.textContent;
      if (form) complain(form, job.file ? [earlier, `${job.file.name}: ${job.reply}`].filter(Boolean).join("\n") : job.reply);
      return;
    }
    redraw(job.reply, form);
    if (job.status === 422) {
      afterwards = null;
      if (byId(job.form)) byId(job.form).scrollIntoView({ block: "nearest" });
      else forget(job.form); // the question is no longer asked
    }
  }

  function complain(form, words) {
    const line = form.querySelector(".mistake") ?? form.appendChild(Object.assign(document.createElement("p"), { className: "mistake" }));
    line.textContent = words;
    line.hidden = false;
    form.closest("details")?.setAttribute("open", "");
    form.scrollIntoView({ block: "center" });
  }

  // Redraw the page, keeping still what is under the finger, which by now may be the next question.
  function redraw(html, answered) {
    const top = (element) => element.getBoundingClientRect().top;
    const anchors = [touched, answered]
      .flatMap((at) => [at?.closest(".field, .photo"), at?.closest(".question"), at?.closest(".card")?.nextElementSibling])
      .filter((at) => at?.isConnected && top(at) < innerHeight && at.getBoundingClientRect().bottom > 0 && at.id !== "onward")
      .map((at) => [at, top(at)]);
    const focused = document.activeElement;
    const shown = focused.value;
    // A stored screen may show refusals that nothing stands behind any longer.
    for (const form of isStale() ? document.querySelectorAll("[data-unsaved=refused]") : []) delete form.dataset.unsaved;
    const keysOf = (form) => form?.elements.keys?.value.split(" ") ?? [];
    const written = keysOf(answered);
    const reply = Object.assign(document.createElement("template"), { innerHTML: html });
    const options = {
      restoreFocus: false,
      ignoreActiveValue: focused.type === "search",
      callbacks: {
        beforeNodeMorphed(old, fresh) {
          if (old.nodeType !== Node.ELEMENT_NODE) return old.data !== fresh.data;
          if (fresh.hasAttribute("data-same")) {
            for (const part of [...fresh.children]) Idiomorph.morph(byId(part.id), part, options); // all that has changed in it
            return false;
          }
          if (old.hasAttribute("data-keep")) return false;
          // What was typed into a box is no part of its node, so one that was equal may still need its value.
          if (!old.matches("form[data-unsaved]")) return !old.isEqualNode(fresh) || old.matches(BOXES) || Boolean(old.querySelector(BOXES));
          // An answer that waited on a stored screen replaces only what that showed, and what was given since.
          if (isStale()) early.add(old);
          if (early.has(old) && old !== answered && !keysOf(old).some((key) => written.includes(key))) return false;
          for (const name of ["seen", "keys"]) if (old.elements[name] && fresh.elements?.[name]) old.elements[name].value = fresh.elements[name].value;
          return false;
        },
        beforeAttributeUpdated: (name, node) => !(name === "open" && node.tagName === "DETAILS"),
      },
    };
    Idiomorph.morph(byId("page"), reply.content.getElementById("page"), options);
    delete root.dataset.stale;
    byId("page").querySelectorAll("[hx-get]").forEach(htmx.process);
    const [anchor, before] = anchors.find(([at]) => at.isConnected) ?? [];
    if (anchor) scrollBy(0, top(anchor) - before);
    // A value that arrives under the cursor is typed over, not added to.
    if (focused === document.activeElement && focused.matches("[inputmode]") && focused.value !== shown) focused.select();
    document.dispatchEvent(new CustomEvent("anju:redrawn", { detail: answered }));
  }

  // What the surveyor does

  const halfTyped = (form) =>
    [...form.querySelectorAll("[name=height]")].some((height) => {
      const [w, h, n] = [height.previousElementSibling, height, height.nextElementSibling].map((box) => box.value.trim());
      return (w || h || n) && !(w && h);
    });

  // There is always a blank row for one more opening, without waiting for a reply.
  function addRow(rows) {
    const boxes = [...rows.querySelectorAll("input")];
    if (!boxes.slice(-3).some((box) => box.value)) return;
    for (const box of boxes.slice(-3)) {
      const id = box.id.replace(/\d+/, boxes.length / 3 + 1);
      rows.append(Object.assign(box.cloneNode(), { id, defaultValue: "", value: "" }));
    }
  }

  document.addEventListener("pointerdown", ({ target }) => (touched = target));
  document.addEventListener("focusin", ({ target }) => {
    touched = target;
    if (target.matches("[data-saves] [inputmode]")) target.select();
  });

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.matches("[data-saves]")) return;
    event.preventDefault();
    // Enter in an untouched, empty box must not take back an answer that a button gave.
    const boxes = [...form.querySelectorAll("input:not([type=hidden])")];
    if (event.submitter?.hidden && !("unsaved" in form.dataset) && boxes.every((box) => !box.value)) return;
    if (event.submitter?.hasAttribute("aria-pressed")) press(form, (button) => button === event.submitter);
    enqueue(jobFor(form, event.submitter));
  });

  document.addEventListener("input", ({ target: { form } }) => {
    if (!form?.matches("[data-saves]")) return;
    form.dataset.unsaved = "typing";
    showWaiting();
    form.querySelectorAll(".openings").forEach(addRow);
    remember(jobFor(form));
  });

  document.addEventListener("focusout", ({ target, relatedTarget }) => {
    const form = target.form;
    if (form?.dataset.unsaved !== "typing") return;
    if (!(halfTyped(form) && relatedTarget?.form === form)) enqueue(jobFor(form));
  });

  document.addEventListener("change", ({ target }) => {
    const form = target.form;
    if (target.matches("[data-saves] [type=checkbox]")) form.requestSubmit();
    if (!form?.matches("[data-photos]")) return;
    if (!queue.some((job) => job.form === form.id)) [chosen[form.id], form.querySelector(".mistake").hidden] = [0, true];
    const files = [...target.files];
    chosen[form.id] += files.length;
    for (const file of files) enqueue({ ...jobFor(form), file, tooLarge: form.dataset.tooLarge });
    if (files.length) showProgress(queue.at(-1));
    target.value = "";
  });

  // After a removal the page closes up, and the second half of a double tap would land on whatever moved there.
  let removal = {};
  document.addEventListener("click", (event) => {
    if (event.timeStamp - removal.timeStamp < DOUBLE_TAP_MS && Math.hypot(event.x - removal.x, event.y - removal.y) < 40) {
      event.preventDefault();
      event.stopPropagation();
    } else if (event.target.closest("[data-one-tap]")) removal = event;
  }, true);

  document.addEventListener("cancel", ({ target }) => target.form && forget(target.form.id), true);

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.id === "retry") {
      failed = false;
      return send();
    }
    // The camera app may push the browser out of memory.
    if (target.matches("[data-photos] [type=file]")) return remember({ form: target.form.id, camera: true });
    const link = target.closest("a[href]");
    if (!link || !queue.length) return;
    event.preventDefault();
    afterwards = () => {
      afterwards = null;
      location.assign(link.getAttribute("href")); // in a drawing, `link.href` is no string
    };
    failed = false;
    send();
  });

  addEventListener("beforeunload", (event) => (queue.length ? event.preventDefault() : (leaving = true)));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  addEventListener("pagehide", sendOnLeaving);
  if (isStale()) {
    for (const form of document.querySelectorAll("[data-photos]")) delete form.dataset.unsaved;
    for (const line of document.querySelectorAll("p[data-keep], .unsaved")) line.hidden = true;
  }
  resume();
  saveLeftovers().then(refresh);
})();
