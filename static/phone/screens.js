// The frame that shows the screens. It keeps the address bar, the place to come back to, and printing in step with it.
// The last screen is stored as it stood, to be shown at the next start while Python is not up yet.

import { whenTaken } from "./exif.js";
import { offerPrint } from "./printing.js";
import { BASE, transact } from "./storage.js";

const APP = new URL("app/", BASE).href;
const frame = document.getElementById("app");
const wayOut = document.getElementById("way-out");
const [PATIENCE_MS, HEAD_START_MS, AFTER_FRAME_MS] = [8000, 1500, 100];
const policy = (nonce) => `default-src 'self' 'nonce-${nonce}'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'`;

let installPrompt = null;
addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault();
  installPrompt = event;
  frame.contentWindow.dispatchEvent(new Event("anju:changed"));
});

const isReady = () => document.getElementById("cover").dataset.state === "ready";
const hasStopped = () => !["starting", "ready"].includes(document.getElementById("cover").dataset.state);

const firstFrame = () =>
  new Promise((resolve) => {
    frame.addEventListener("load", () => requestAnimationFrame(() => setTimeout(resolve)), { once: true });
    setTimeout(resolve, HEAD_START_MS); // a hidden tab draws nothing
  });

// Puts a screen's style sheets and scripts inside it, so that it waits for no other file. Its libraries serve only
// Python's replies, so it asks for them, and gets them after its first frame.
function inOnePiece({ head, html }, nonce) {
  const files = JSON.parse(document.getElementById("screen-files").textContent);
  const [scripts, libraries] = [["parent.anju.addLibraries(document)"], []];
  const styled = head.replace(/<(?:link rel="stylesheet" href|script defer="" src)="[^"]*\/app\/([^"]+)">(<\/script>)?/g, (tag, name, isScript) => {
    if (!files[name]) return tag;
    if (!isScript) return `<style nonce="${nonce}">${files[name]}</style>`;
    (name.startsWith("static/vendor/") ? libraries : scripts).push(files[name]);
    return "";
  });
  return {
    head,
    body: styled + html + scripts.map((text) => `<script nonce="${nonce}">${text}<\/script>`).join(""),
    addLibraries: (page) => page.head.append(...libraries.map((text) => Object.assign(page.createElement("script"), { nonce, text }))),
  };
}

export class Screens {
  storedShown; // resolves once the stored screen, if there is one, has been drawn
  #place; // {path, item}: the last screen, and the question last touched on it
  #drafts;
  #resuming; // whether it opens where it was left, rather than at a link
  #stored; // {path, release, head, html}, until it has been shown
  #reopened; // that screen in one piece
  #release;
  #isStale = false;
  #unwritten = {}; // entries of meta
  #drawn; // the page, if it has changed since it was stored
  #timer;

  // From the entries of meta.
  static of(release, last, drafts, screen) {
    const screens = new Screens();
    const linked = location.hash.startsWith("#/") ? location.hash.slice(2) : null;
    screens.#place = last && [null, last.path].includes(linked) ? last : { path: linked ?? "" };
    screens.#resuming = screens.#place === last;
    screens.#drafts = drafts ?? {};
    screens.#release = release?.active;
    if (screen?.path === screens.#place.path && screen.release === release?.active) screens.#stored = screen;
    screens.storedShown = screens.#stored ? firstFrame() : Promise.resolve();
    return screens;
  }

  get opensAtOnce() {
    return Boolean(this.#stored);
  }

  // The reply to the frame's first request, if the screen is stored.
  storedReply({ path, query }) {
    const asked = new URL(`${path}${query && "?"}${query}`, APP).href;
    if (!this.#stored || asked !== new URL(APP + this.#stored.path).href.split("#")[0]) return null;
    const nonce = crypto.randomUUID();
    const { body } = (this.#reopened = inOnePiece(this.#stored, nonce));
    this.#stored = null;
    return { status: 200, headers: [["Content-Type", "text/html; charset=utf-8"], ["Content-Security-Policy", policy(nonce)]], body };
  }

  get opensAtHome() {
    return this.#place.path === "";
  }

  open(services) {
    const keep = () => this.#write({ drafts: this.#drafts });
    // What frame.js may use. Drafts go to IndexedDB, as a browser writes localStorage out only seconds later.
    window.anju = {
      ...services,
      drafts: {
        keys: () => Object.keys(this.#drafts),
        getItem: (key) => this.#drafts[key] ?? null,
        setItem: (key, value) => keep((this.#drafts[key] = value)),
        removeItem: (key) => key in this.#drafts && delete this.#drafts[key] && this.#writeSoon({ drafts: this.#drafts }),
      },
      addLibraries: (page) => this.storedShown.then(() => this.#reopened.addLibraries(page)),
      installPrompt: () => installPrompt,
      whenTaken,
    };
    frame.addEventListener("load", () => this.#loaded());
    addEventListener("hashchange", () => location.hash.slice(2) !== this.#shown() && this.#go(location.hash.slice(2)));
    wayOut.onclick = () => this.#go(isReady() ? this.#place.path : "");
    setTimeout(() => isReady() || (wayOut.hidden = false), PATIENCE_MS); // a file to download never loads
    // The place is forgotten while Python draws it, so that one that stops the app does so only once.
    services.started.then(() => {
      history.replaceState(null, "", BASE);
      this.#write({ place: null }).catch(() => {});
    }, () => {});
    this.#go(this.#place.path);
  }

  announce() {
    frame.contentWindow.dispatchEvent(new Event("anju:changed"));
  }

  #go(path) {
    const url = new URL(APP + path).href;
    frame.contentWindow.location.replace(url.startsWith(APP) ? url : APP);
  }

  #shown() {
    const url = frame.contentDocument?.URL ?? "";
    return url.startsWith(APP) ? url.slice(APP.length) : null;
  }

  #loaded() {
    const [path, page] = [this.#shown(), frame.contentDocument];
    if (page?.URL === "about:blank" || hasStopped()) return;
    const isFirst = !isReady();
    const wasStale = this.#isStale && path === this.#place.path;
    this.#isStale = Boolean(page && "stale" in page.documentElement.dataset);
    // Anything but a screen, such as a bare picture, has no control of its own. An installed app has no browser's either.
    const isScreen = path !== null && Boolean(page.querySelector("header a[href], .print-bar"));
    const isError = isScreen && Boolean(page.getElementById("error"));
    if ((isFirst || wasStale) && this.#place.path && (!isScreen || (isError && this.#resuming))) {
      this.#place = { path: "" };
      return this.#go("");
    }
    wayOut.hidden = isScreen;
    if (!isScreen) return;
    const item = isFirst && path === this.#place.path && this.#place.item;
    if (isFirst) performance.mark("ready");
    showCover("ready");
    if (item) page.getElementById(item)?.closest("details")?.setAttribute("open", "");
    if (item) page.getElementById(item)?.scrollIntoView({ block: "center" });
    else if (page.location.hash) page.querySelector(":target")?.scrollIntoView();
    document.title = page.title;
    frame.contentWindow.focus();
    this.#offerPrint(page);
    // An error is no place to come back to, and the reply to a form cannot be opened again.
    if (isError || page.querySelector("input[name=back]")?.value === "") return;
    this.#place = { path, item: item || undefined };
    if (this.#isStale) history.replaceState(null, "", `#/${path}`);
    else this.#keepScreen(page);
    page.addEventListener("anju:redrawn", () => this.#keepScreen(page));
    page.addEventListener("focusin", (event) => this.#touched(event), true);
    page.addEventListener("click", (event) => this.#touched(event), true);
  }

  #touched({ target }) {
    const item = target.closest?.(".field")?.id;
    if (!item || item === this.#place.item) return;
    this.#place = { path: this.#place.path, item };
    this.#writeSoon({ place: this.#place });
  }

  #keepScreen(page) {
    if (location.hash !== `#/${this.#place.path}`) history.replaceState(null, "", `#/${this.#place.path}`);
    this.#drawn = page;
    this.#writeSoon({ place: this.#place });
  }

  // After the frame that shows the reply.
  #writeSoon(entries) {
    Object.assign(this.#unwritten, entries);
    this.#timer ??= setTimeout(() => this.#write({}).catch(() => {}), AFTER_FRAME_MS);
  }

  // All that is waiting goes with it, so the stored screen and the drafts on it always agree.
  #write(entries) {
    const all = { ...this.#unwritten, ...entries, ...(this.#drawn && { screen: this.#asStored(this.#drawn) }) };
    [this.#unwritten, this.#drawn, this.#timer] = [{}, null, clearTimeout(this.#timer)];
    const put = (values) => transact(["meta"], "readwrite", ({ meta }) => Object.entries(values).forEach(([key, value]) => meta.put(value, key)));
    return put(all).catch(() => put({ ...all, screen: null })); // on a full phone, drafts come first
  }

  // Only a page that says so is stored: none of those shows a householder's details, which may have to be erased.
  #asStored(page) {
    if (!("reopens" in page.body.dataset)) return null;
    for (const script of page.querySelectorAll("script[nonce]")) script.remove();
    const head = page.head.querySelector("[nonce]") ? this.#reopened.head : `<!doctype html><html lang="${page.documentElement.lang}" data-stale>${page.head.outerHTML}`;
    return { path: page.URL.slice(APP.length), release: this.#release, head, html: page.body.outerHTML };
  }

  #offerPrint(page) {
    const button = page.querySelector("[data-print]");
    if (button) offerPrint(page, button);
    else document.getElementById("printed").replaceChildren();
  }
}
