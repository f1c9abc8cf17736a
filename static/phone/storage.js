// The browser's storage for one address. The names here are part of the stored format.
//
// IndexedDB holds `blocks` (the SQLite file, 32 KiB at a time), `blobs` (photos and reports by hash) and `meta`.

export const BASE = new URL("../../", import.meta.url);
export const NAME = `anju:${BASE.pathname}`;

let connection;

function connect() {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(NAME, 1);
    opening.onupgradeneeded = () => ["blocks", "blobs", "meta"].forEach((name) => opening.result.createObjectStore(name));
    opening.onsuccess = () => {
      opening.result.onversionchange = () => opening.result.close();
      resolve(opening.result);
    };
    opening.onerror = () => reject(opening.error);
  });
}

async function attempt(names, mode, work) {
  const transaction = (await (connection ??= connect())).transaction(names, mode, { durability: "strict" });
  return new Promise((resolve, reject) => {
    let result, cause;
    const fail = (error) => {
      cause = error;
      transaction.abort();
    };
    transaction.oncomplete = () => resolve(result?.());
    transaction.onabort = () => reject(cause ?? transaction.error ?? new DOMException("The write was cut off.", "AbortError"));
    try {
      result = work(Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)])), fail);
    } catch (error) {
      fail(error);
    }
  });
}

// `work` may return a function that gives the result. It resolves only once the transaction is on the disk.
export async function transact(names, mode, work) {
  try {
    return await attempt(names, mode, work);
  } catch (error) {
    // Short of memory, iOS closes a page's connection. A new one works.
    if (!["InvalidStateError", "UnknownError", "AbortError"].includes(error.name)) throw error;
    connection = undefined;
    return attempt(names, mode, work);
  }
}

export function readAll(...keys) {
  return transact(["meta"], "readonly", ({ meta }) => {
    const requests = keys.map((key) => meta.get(key));
    return () => requests.map((request) => request.result);
  });
}

export const read = async (key) => (await readAll(key))[0];

export const write = (key, value) => transact(["meta"], "readwrite", ({ meta }) => void meta.put(value, key));

// `writes` has, for each store, its keys and values in order. A key with no value is deleted.
export function commit({ owner, writes }) {
  return transact(Object.keys(writes), "readwrite", (stores, fail) => {
    stores.meta.get("owner").onsuccess = ({ target }) => target.result !== owner && fail(new DOMException("Another tab has the store.", "Displaced"));
    for (const [name, entries] of Object.entries(writes)) {
      for (const [key, value] of entries) value === undefined ? stores[name].delete(key) : stores[name].put(value, key);
    }
  });
}

export async function sha256(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
