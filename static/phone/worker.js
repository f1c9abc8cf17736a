// The worker that runs Python. It does one job at a time, and replies only when what the job wrote is on the disk.

import { claim } from "./disk.js";
import { compile, isCompiled, pyodide, startPython } from "./python.js";
import { BASE } from "./storage.js";

const REST_MS = 100; // after the frame that shows a reply
let disk, phone, settleCommit, resting;
let turn = Promise.resolve();

const plain = (proxy) => {
  try {
    return proxy.toJs({ dict_converter: Object.fromEntries });
  } finally {
    proxy.destroy();
  }
};

// To the page, which replies once it is on the disk. There is one at a time.
function send(commit) {
  return new Promise((resolve, reject) => {
    settleCommit = (error) => (error ? reject(Object.assign(new Error(), error)) : resolve());
    postMessage({ commit }, commit.writes.blocks.flatMap(([, block]) => block?.buffer ?? []));
  });
}

async function withHandles(call) {
  const result = call();
  if (result) return plain(result);
  await disk.loadHandles();
  return plain(call());
}

// A page that only reads is shown even if the bookkeeping done for it cannot be stored.
async function durably(call, onlyReads = false) {
  const reply = await withHandles(call);
  try {
    await disk.commit();
    return reply;
  } catch (error) {
    if (error.name === "Displaced") throw error;
    disk.rollBack();
    const refusal = plain(phone.not_saved(error.name === "QuotaExceededError", String(error)));
    return onlyReads ? reply : refusal;
  }
}

// `write` gives the file's name and other facts, or a reply that says why it failed.
async function makeFile(write) {
  const parts = [];
  await disk.loadHandles();
  const facts = await durably(() => write((part) => void parts.push(part instanceof Blob ? part : new Blob([part]))));
  return facts.name ? { ...facts, file: new File(parts, facts.name, { type: "application/zip" }) } : facts;
}

// Only sync files need it, so the start does not wait for it.
const loadCipher = async () => (await import("../vendor/ciphers/chacha.js")).chacha20poly1305;

const jobs = {
  async start({ release, onTrial, languages }) {
    if (!(await isCompiled(release))) {
      postMessage({ preparing: true });
      await compile(release);
      return { compiled: false }; // the store is opened by the compiled release
    }
    [disk] = await Promise.all([claim(send), startPython(release)]);
    disk.mount(pyodide.FS);
    phone = pyodide.pyimport("webapp.hosts.phone.runtime").Phone(disk, new URL("app", BASE).pathname, languages);
    // An update and the migration of the store take effect together.
    await disk.commit(onTrial ? { release: { active: release } } : {});
    return { compiled: true };
  },

  async request({ method, path, query, headers, body }) {
    const bytes = body instanceof Blob ? new Uint8Array(await body.arrayBuffer()) : body;
    return durably(() => phone.request(method, path, query, JSON.stringify(headers), bytes), method === "GET");
  },

  stage: (blobs) => blobs.forEach(([hash, blob]) => disk.stage(hash, blob)),

  backUp: () => makeFile((add) => phone.back_up(add)),
  writeBundle: () => loadCipher().then((cipher) => makeFile((add) => phone.write_bundle(add, cipher))),
  readBundle: (file) => loadCipher().then((cipher) => durably(() => phone.read_bundle(file, cipher))),
  backedUp: (position) => durably(() => phone.backed_up(position)),
  restore: (file) => durably(() => phone.restore(file)),
};

onmessage = ({ data: { id, job, argument } }) => {
  if (job === "committed") return settleCommit(argument);
  turn = turn.then(async () => {
    clearTimeout(resting);
    try {
      postMessage({ id, result: await jobs[job](argument) });
      resting = setTimeout(() => phone?.rest(), REST_MS);
    } catch (error) {
      postMessage({ id, error: { name: error.name, message: String(error.message ?? error).slice(-600) } });
    }
  });
};
