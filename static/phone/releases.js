// Downloading a release. Each has a cache of its own, and counts as installed only once all of it is there.

import { BASE, NAME, read, sha256, write } from "./storage.js";

const PIECES = `${NAME}:pieces`;
const AT_ONCE = 4;
const STALLED_MS = 120_000;

export const cacheOf = (id) => caches.open(`${NAME}:${id}`);
export const address = (path) => new URL(path, BASE);

const listing = (id) => caches.match(address("release.json"), { cacheName: `${NAME}:${id}` });
export const isInstalled = async (id) => Boolean(id && (await listing(id)));

// What the network did wrong, which is worth trying again.
export class CutOff extends Error {}

async function get(path, as) {
  const abort = new AbortController();
  const stalled = setTimeout(() => abort.abort(), STALLED_MS);
  const reply = fetch(address(path), { cache: "no-store", signal: abort.signal });
  try {
    if (!(await reply).ok) throw new Error((await reply).status);
    return await (await reply)[as]();
  } catch (error) {
    throw new CutOff(`${path}: ${error.message}`);
  } finally {
    clearTimeout(stalled);
  }
}

export async function published() {
  const release = await get("release.json", "json");
  if (release.format !== 1) throw new Error("release.json has a format that this version cannot read");
  return release;
}

// Pieces already fetched, and files that the installed release shares, are not fetched again.
export async function download(release, progress = () => {}) {
  const [target, pieces, { active } = {}] = await Promise.all([cacheOf(release.id), caches.open(PIECES), read("release")]);
  const installed = (await (await listing(active))?.json())?.files ?? {};
  const wanted = [];
  for (const [path, file] of Object.entries(release.files)) {
    const same = installed[path]?.sha256 === file.sha256 && (await (await cacheOf(active)).match(address(path)));
    if (same) await target.put(address(path), same);
    else wanted.push([path, file]);
  }

  const queue = wanted.flatMap(([, file]) => file.pieces);
  const total = queue.reduce((sum, [, size]) => sum + size, 0);
  let done = 0;
  async function fetchPieces() {
    while (queue.length) {
      const [hash, size] = queue.shift();
      const path = `pieces/${hash}.bin`;
      if (!(await pieces.match(address(path)))) {
        const bytes = await get(path, "arrayBuffer");
        if ((await sha256(bytes)) !== hash) throw new CutOff(`${path} arrived damaged`); // a Wi-Fi log-in page, say
        await pieces.put(address(path), new Response(bytes));
      }
      progress((done += size), total);
    }
  }
  const failure = (await Promise.allSettled(Array.from({ length: AT_ONCE }, fetchPieces))).find((each) => each.reason);
  if (failure) throw failure.reason;

  for (const [path, file] of wanted) {
    const parts = await Promise.all(file.pieces.map(async ([hash]) => (await pieces.match(address(`pieces/${hash}.bin`))).blob()));
    const bytes = await new Response(new Blob(parts).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    if ((await sha256(bytes)) !== file.sha256) {
      await caches.delete(PIECES);
      throw new Error(`${path} does not match its hash`);
    }
    await target.put(address(path), new Response(bytes, { headers: { "Content-Type": file.type } }));
  }
  await target.put(address("release.json"), new Response(JSON.stringify(release)));
  await caches.delete(PIECES);
}

// Fetch what the site now offers, and note it for when the surveyor is between houses.
export async function fetchUpdate() {
  const [release, { active, rejected }] = await Promise.all([published(), read("release")]);
  const wanted = release.id !== active && release.id !== rejected;
  if (wanted && !(await isInstalled(release.id))) await download(release);
  await write("next", wanted ? release.id : null);
}

export async function waitingUpdate() {
  const [next, { active, previous, rejected }] = await Promise.all([read("next"), read("release")]);
  return !previous && next !== active && next !== rejected && (await isInstalled(next)) ? next : null;
}

export async function startTrial(next) {
  await write("release", { active: next, previous: (await read("release")).active, tries: 0 });
}

export async function dropOldReleases() {
  const [next, { active, rejected }] = await Promise.all([read("next"), read("release")]);
  const kept = [PIECES, `${NAME}:${active}`, next !== rejected && `${NAME}:${next}`];
  for (const name of await caches.keys()) if (name.startsWith(`${NAME}:`) && !kept.includes(name)) await caches.delete(name);
}
