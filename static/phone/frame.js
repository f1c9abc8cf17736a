// Runs in each screen on a phone, before saving.js: answers, photos, backups, storage and updates.
"use strict";

(() => {
  const shell = parent.anju;
  const byId = (id) => document.getElementById(id);
  const [LONGEST, THUMBNAIL, LOW_SPACE, LARGEST_SHARED] = [1600, 320, 200e6, 50 * 2 ** 20];

  // Photos. The browser reads the type from the bytes, turns the picture upright, and drops its metadata.

  async function shrink(picture, longest, quality) {
    const [across, along] = [picture.width, picture.height].sort((a, b) => a - b);
    const scale = Math.min(1, Math.max(longest / along, longest / 2 / across), (5 * longest) / along); // as hosts/images.py
    const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
    pen.fillRect(0, 0, width, height);
    pen.drawImage(picture, 0, 0, width, height);
    const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", quality));
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer()));
    return { canvas, blob, hash: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") };
  }

  async function preparePhoto(file) {
    if (!file.size) return { problem: "empty" };
    const taken = await shell.whenTaken(file);
    let picture;
    try {
      picture = await createImageBitmap(file);
    } catch {
      return { problem: /^ftyp(he|mif1|msf1)/.test(await file.slice(4, 12).text()) ? "heic" : "not_an_image" };
    }
    const photo = await shrink(picture, LONGEST, 0.82).finally(() => picture.close());
    const thumbnail = await shrink(photo.canvas, THUMBNAIL, 0.75);
    const { width, height } = photo.canvas;
    photo.canvas.width = 0; // frees its memory now
    await shell.call("stage", [photo, thumbnail].map(({ hash, blob }) => [hash, blob]));
    return { blob: photo.hash, thumbnail: thumbnail.hash, width, height, taken };
  }

  // An answer goes straight to Python. By way of the service worker it would wait for that to wake.
  async function ask(method, address, values) {
    const url = new URL(address, location);
    const headers = values ? [["HX-Request", "true"], ["Content-Type", "application/x-www-form-urlencoded"]] : [];
    const body = new TextEncoder().encode(`${new URLSearchParams(values)}`);
    const reply = await shell.request({ method, path: url.pathname, query: url.search.slice(1), headers, body });
    const onward = new Headers(reply.headers).get("Location");
    if (!onward) return { status: reply.status, reply: new TextDecoder().decode(reply.body) };
    const page = await fetch(new URL(onward, url), { headers });
    return { status: page.status, reply: await page.text() };
  }

  const [get, post] = ["GET", "POST"].map((method) => ask.bind(null, method));
  window.anjuHost = { drafts: shell.drafts, started: shell.started, preparePhoto, get, post };

  // Files. A download link would go past the service worker, to a server that is not there.

  function save(file) {
    const link = Object.assign(parent.document.createElement("a"), { href: parent.URL.createObjectURL(file), download: file.name });
    link.click();
    parent.setTimeout(parent.URL.revokeObjectURL, 600_000, link.href);
  }

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[download]");
    if (!link) return;
    event.preventDefault();
    const response = await fetch(link.href);
    const said = response.headers.get("Content-Disposition");
    const name = decodeURIComponent(/filename\*=UTF-8''([^;]+)/.exec(said)?.[1] ?? "") || /filename="?([^";]+)/.exec(said)?.[1];
    save(new File([await response.blob()], name ?? "anju"));
  });

  async function busy(button, work) {
    const [status, problem] = [byId("working"), byId("problem")];
    [button.disabled, status.hidden, problem.hidden] = [true, false, true];
    try {
      const reply = await work();
      if (reply?.status >= 400) throw new Error(new TextDecoder().decode(reply.body));
    } catch (error) {
      if (error.name !== "AbortError") Object.assign(problem, { textContent: error.message, hidden: false });
    }
    [button.disabled, status.hidden] = [false, true];
  }

  let made; // a backup or a sync file
  // Android's share sheet takes no ZIP and nothing over 50 MiB, whatever `canShare` says. Reading goes by content, so
  // the name may end in .txt.
  const toShare = () => ({ files: [new File([made.file], `${made.name}.txt`, { type: "text/plain" })] });
  function offerSharing(possible) {
    [byId("share").hidden, byId("cannot-share").hidden] = [!possible, possible];
  }

  async function make(job) {
    const result = await shell.call(job);
    if (!result.file) return result;
    made = result;
    byId("backup-size").textContent = `${made.name} · ${(made.file.size / 1e6).toFixed(1)} MB`;
    byId("backup-damaged").hidden = !made.damaged;
    offerSharing(made.file.size <= LARGEST_SHARED && Boolean(navigator.canShare?.(toShare())));
    byId("backup-ready").hidden = false;
  }

  async function take(job, input) {
    if (!input.reportValidity()) return;
    const reply = await shell.call(job, input.files[0]);
    return reply.status < 400 ? location.assign(new Headers(reply.headers).get("Location")) : reply;
  }

  const actions = {
    backup: () => make("backUp"),
    bundle: () => make("writeBundle"),
    save() {
      save(made.file);
      byId("backup-check")?.removeAttribute("hidden");
    },
    async share() {
      await navigator.share(toShare()).then(
        () => byId("backup-check")?.removeAttribute("hidden"),
        (error) => offerSharing(error.name === "AbortError"), // which is the surveyor closing the sheet
      );
    },
    // A browser does not tell whether a download finished, so the surveyor does.
    async kept() {
      const reply = await shell.call("backedUp", made.position);
      return reply.status < 400 ? location.reload() : reply;
    },
    restore: () => take("restore", byId("backup-file")),
    readBundle: () => take("readBundle", byId("bundle-file")),
  };

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-phone]");
    const action = button?.dataset.phone;
    if (action === "update") shell.applyUpdate();
    else if (action === "install") shell.installPrompt().prompt();
    else if (action) busy(button, actions[action]);
  });

  // Storage, installing and updates

  async function describe() {
    const show = (id, shown) => byId(id) && (byId(id).hidden = !shown);
    const installed = parent.matchMedia("(display-mode: standalone)").matches || navigator.standalone;
    const apple = /iPhone|iPad/.test(navigator.userAgent) || (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);
    show("install-apple", !installed && apple);
    show("install-other", !installed && !apple);
    show("install-button", shell.installPrompt());
    show("update", await shell.waitingUpdate());
    const storage = parent.navigator.storage;
    const { quota, usage } = (await storage?.estimate?.()) ?? {};
    if (quota) {
      const left = Math.max(0, Math.round((quota - usage) / 1e6));
      for (const place of document.querySelectorAll("[data-space]")) place.textContent = left < 1000 ? `${left}\u00a0MB` : `${(left / 1000).toFixed(1)}\u00a0GB`;
      show("space-low", quota - usage < LOW_SPACE);
    }
    show("not-persistent", !(await storage?.persisted()));
    show("not-persistent", !(await storage?.persist())); // Firefox asks the user, and may never answer
  }

  if (byId("sync-status")) shell.sync();
  if (byId("phone-status")) {
    describe();
    addEventListener("anju:changed", describe);
    document.addEventListener("anju:redrawn", describe);
  }
})();
