// The page that stays open: it installs the app, owns the Python worker, and shows the screens in its frame.

import { startCalling } from "./calling.js";
import { Screens } from "./screens.js";
import * as releases from "./releases.js";
import { BASE, NAME, commit, readAll, write } from "./storage.js";

const RETRY_MS = 5000;
const UPDATE_CHECK_MS = 15 * 60_000;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const reload = () => new Promise(() => location.reload());

async function store(changes, worker) {
  const failure = await commit(changes).catch(({ name, message }) => ({ name, message }));
  worker.postMessage({ job: "committed", argument: failure });
}

class Python {
  #worker;
  #calls = new Map();
  #next = 0;

  // Calls made before `begin` resolves wait in order.
  constructor(begin) {
    this.#worker = begin.then(() => this.#launch());
  }

  #launch() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onerror = (event) => this.#calls.forEach(({ reject }) => reject(new Error(event.message ?? "The worker did not load.")));
    worker.onmessage = ({ data }) => {
      if (data.preparing) return showCover("preparing");
      if (data.commit) return store(data.commit, worker);
      const { resolve, reject } = this.#calls.get(data.id);
      this.#calls.delete(data.id);
      if (data.error) reject(Object.assign(new Error(), data.error));
      else resolve(data.result);
    };
    return worker;
  }

  call(job, argument) {
    return new Promise((resolve, reject) => {
      const id = this.#next++;
      this.#calls.set(id, { resolve, reject });
      this.#worker.then((worker) => worker.postMessage({ id, job, argument })).catch(reject);
    });
  }

  stop() {
    this.#worker.then((worker) => worker.terminate());
    this.#calls.forEach(({ reject }) => reject(Object.assign(new Error(), { name: "Displaced" })));
  }
}

let python;
let hasFailed = false;
const relay = new BroadcastChannel(NAME);

function fail(error) {
  if (hasFailed) return; // the first cause is the one to show
  hasFailed = true;
  const states = { Displaced: "elsewhere", QuotaExceededError: "full", SecurityError: "untrusted", CompileError: "unsupported" };
  showCover(states[error.name] ?? "failed", error.message);
  relay.onmessage = null;
  python?.stop();
}

async function takeControl() {
  const workers = navigator.serviceWorker;
  if (workers.controller?.scriptURL === new URL("sw.js", BASE).href) return;
  const controlled = new Promise((resolve) => (workers.oncontrollerchange = resolve));
  const registration = await workers.register(new URL("sw.js", BASE));
  registration.active?.postMessage("claim"); // after a forced reload
  await controlled;
}

// A private window has never been installed in, so this comes before any answer.
async function warnIfPrivate() {
  if (!(await (await import(releases.address("static/phone/private.js"))).isPrivate())) return;
  showCover("private");
  await new Promise((resolve) => (document.getElementById("anyway").onclick = resolve));
}

async function install() {
  const [bar, amount] = [document.getElementById("progress"), document.getElementById("amount")];
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  showCover("downloading");
  for (;;) {
    try {
      const release = await releases.published();
      await releases.download(release, (done, total) => {
        showCover("downloading");
        Object.assign(bar, { max: total, value: done });
        amount.textContent = `${megabytes(done)} / ${megabytes(total)} MB`;
      });
      return await write("release", { active: release.id });
    } catch (error) {
      if (!(error instanceof releases.CutOff)) throw error;
      showCover("waiting");
      await pause(RETRY_MS);
    }
  }
}

async function applyUpdate() {
  const next = await releases.waitingUpdate();
  if (!next) return;
  await releases.startTrial(next);
  await reload();
}

// Never throws: with no signal there is simply no update.
let checking;
function checkForUpdate(screens) {
  checking ??= releases
    .fetchUpdate()
    .catch(() => {})
    .then(() => screens.announce())
    .finally(() => (checking = null));
}

async function startPython({ active, previous }, begin) {
  python = new Python(begin);
  try {
    const { compiled } = await python.call("start", { release: active, onTrial: Boolean(previous), languages: navigator.languages.join() });
    if (!compiled) await reload();
  } catch (error) {
    if (!previous || error.name === "Displaced") throw error;
    // An update that cannot start changes nothing. One that only lacked space is fetched again later.
    await write("release", { active: previous, rejected: error.name === "QuotaExceededError" ? null : active });
    await write("next", null);
    await reload();
  }
}

async function main() {
  // The newest tab takes over, since one in the background may be frozen. disk.js shuts the old one out of the store.
  navigator.locks.request(NAME, { steal: true }, () => new Promise(() => {})).catch(() => fail({ name: "Displaced" }));
  const [[release, ...kept]] = await Promise.all([readAll("release", "place", "drafts", "screen"), takeControl()]);
  const screens = Screens.of(release, ...kept);
  if (!(await releases.isInstalled(release?.active))) {
    if (!release) await warnIfPrivate();
    await install();
    await reload();
  }
  if (screens.opensAtHome) await applyUpdate();

  const ask = (request) => python.call("request", request).catch(fail);
  relay.onmessage = async ({ data: { id, request } }) => {
    if (!request) return;
    const stored = screens.storedReply(request);
    if (stored) return relay.postMessage({ id, reply: stored });
    relay.postMessage({ id, heard: true });
    relay.postMessage({ id, reply: await ask(request) });
  };
  // The worker takes its jobs in order, so any request waits behind this.
  const started = startPython(release, screens.storedShown);
  const calling = started.then(() => startCalling(python));
  const sync = () => calling.then((run) => run());
  if (!screens.opensAtOnce) {
    showCover("starting");
    await started;
  }
  screens.open({ started, call: (job, argument) => python.call(job, argument), request: ask, applyUpdate, waitingUpdate: releases.waitingUpdate, sync });
  await calling;
  performance.mark("started");

  await releases.dropOldReleases();
  checkForUpdate(screens);
  addEventListener("online", () => checkForUpdate(screens));
  setInterval(checkForUpdate, UPDATE_CHECK_MS, screens);
}

addEventListener("pageshow", (event) => event.persisted && location.reload());
if (document.getElementById("cover").dataset.state === "starting") main().catch(fail);
