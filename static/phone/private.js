// Whether this is a private window, which forgets everything when it closes. No browser says so, but each shows it.

import { NAME, write } from "./storage.js";

const refuses = (attempt) => attempt.then(() => false, (error) => error.name !== "QuotaExceededError");

// Chromium counts a cache on disk in units of 256 bytes, and one in memory by the byte.
async function cachesInMemory() {
  const used = async () => (await navigator.storage?.estimate?.())?.usageDetails?.caches ?? 0;
  const [cache, before] = [await caches.open(`${NAME}:probe`), await used()];
  await cache.put("https://a.invalid/", new Response("")); // only a name: nothing is fetched
  const grown = (await used()) - before;
  await caches.delete(`${NAME}:probe`);
  return grown > 0 && grown < 256;
}

export async function isPrivate() {
  const noBlobs = await refuses(write("probe", new Blob(["a"]))); // WebKit
  await write("probe", null);
  const folder = navigator.storage?.getDirectory?.();
  const noFiles = await folder?.then(() => false, (error) => error.name === "SecurityError"); // Firefox
  return noBlobs || noFiles || cachesInMemory();
}
