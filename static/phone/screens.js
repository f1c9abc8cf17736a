// The frame that shows the screens. It keeps the address bar, the place to come back to, and printing in step with it.

import { whenTaken } from "./exif.js";
import { offerPrint } from "./printing.js";
import { BASE, read, write } from "./storage.js";

const APP = new URL("app/", BASE).href;
const frame = document.getElementById("app");
const wayOut = document.getElementById("way-out");
const PATIENCE_MS = 8000;

let installPrompt = null;
addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault();
  installPrompt = event;
  frame.contentWindow.dispatchEvent(new Event("anju:changed"));
});

const isReady = () => document.getElementById("cover").dataset.state === "ready";

export class Screens {
  #place; // {path, item}: the last screen, and the question last touched on it
  #drafts;
  #resuming; // whether it opens where it was left, rather than at a link

  static async load() {
    const screens = new Screens();
    const [last, drafts] = await Promise.all([read("place"), read("drafts")]);
    const linked = location.hash.startsWith("#/") ? location.hash.slice(2) : null;
    screens.#place = last && [null, last.path].includes(linked) ? last : { path: linked ?? "" };
    screens.#resuming = screens.#place === last;
    screens.#drafts = drafts ?? {};
    return screens;
  }

  get opensAtHome() {
    return this.#place.path === "";
  }

  open(services) {
    const keep = () => write("drafts", this.#drafts);
    // What frame.js may use. Drafts go to IndexedDB, as a browser writes localStorage out only seconds later.
    window.anju = {
      ...services,
      drafts: {
        keys: () => Object.keys(this.#drafts),
        getItem: (key) => this.#drafts[key] ?? null,
        setItem: (key, value) => keep((this.#drafts[key] = value)),
        removeItem: (key) => key in this.#drafts && keep(delete this.#drafts[key]),
      },
      installPrompt: () => installPrompt,
      whenTaken,
    };
    frame.addEventListener("load", () => this.#loaded());
    addEventListener("hashchange", () => location.hash.slice(2) !== this.#shown() && this.#go(location.hash.slice(2)));
    wayOut.onclick = () => this.#go(isReady() ? this.#place.path : "");
    setTimeout(() => isReady() || (wayOut.hidden = false), PATIENCE_MS); // a file to download never loads
    // The place is forgotten until it has loaded, so that one that stops the app does so only once.
    history.replaceState(null, "", BASE);
    write("place", null).catch(() => {});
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
    if (page?.URL === "about:blank") return;
    const isFirst = !isReady();
    // Anything but a screen, such as a bare picture, has no control of its own. An installed app has no browser's either.
    const isScreen = path !== null && Boolean(page.querySelector("header a[href], .print-bar"));
    const isError = isScreen && Boolean(page.getElementById("error"));
    if (isFirst && this.#place.path && (!isScreen || (isError && this.#resuming))) {
      this.#place = { path: "" };
      return this.#go("");
    }
    wayOut.hidden = isScreen;
    if (!isScreen) return;
    const item = isFirst && path === this.#place.path && this.#place.item;
    if (isFirst) performance.mark("ready");
    showCover("ready");
    if (item) page.getElementById(item)?.scrollIntoView({ block: "center" });
    else if (page.location.hash) page.querySelector(":target")?.scrollIntoView();
    document.title = page.title;
    frame.contentWindow.focus();
    this.#offerPrint(page);
    // An error is no place to come back to, and the reply to a form cannot be opened again.
    if (isError || page.querySelector("input[name=back]")?.value === "") return;
    history.replaceState(null, "", `#/${path}`);
    this.#remember({ path, item: item || undefined });
    page.addEventListener("focusin", (event) => this.#touched(event), true);
    page.addEventListener("click", (event) => this.#touched(event), true);
  }

  #touched({ target }) {
    const item = target.closest?.(".field")?.id;
    if (item && item !== this.#place.item) this.#remember({ path: this.#place.path, item });
  }

  #remember(place) {
    this.#place = place;
    write("place", place).catch(() => {});
  }

  #offerPrint(page) {
    const button = page.querySelector("[data-print]");
    if (button) offerPrint(page, button);
    else document.getElementById("printed").replaceChildren();
  }
}
