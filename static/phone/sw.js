// The service worker. It serves the installed release from its cache and photos from IndexedDB, and passes
// every other request under app/ to the tab that runs Python.
//
// The browser replaces this file in its own time, so it must work with the releases before and after its own.
"use strict";

const BASE = new URL(registration.scope);
const NAME = `anju:${BASE.pathname}`;
const MOST_TRIES = 3;
const relay = new BroadcastChannel(NAME);
const waiting = new Map();
let active; // the release's id, or a promise of it

addEventListener("activate", (event) => event.waitUntil(clients.claim()));
addEventListener("message", (event) => event.data === "claim" && event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (url.origin !== BASE.origin || !url.pathname.startsWith(BASE.pathname)) return;
  const path = url.pathname.slice(BASE.pathname.length);
  if (path === "release.json" || path.startsWith("pieces/")) return;
  const photo = /^app\/(?:.*\/)?photos\/([0-9a-f]{64})\.jpg$/.exec(path);
  const inShell = `${BASE}#${path.slice("app".length)}${url.search}`;

  if (path === "" || path === "index.html") event.respondWith(openShell(request));
  else if (photo) event.respondWith(servePhoto(photo[1], request, url));
  else if (path.startsWith("app/static/")) event.respondWith(fromRelease(path.slice("app/".length), request));
  else if (!path.startsWith("app/")) event.respondWith(fromRelease(path, request));
  else if (request.destination === "document") event.respondWith(Response.redirect(inShell, 303));
  else event.respondWith(askPython(request, url));
});

function transact(store, mode, work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(NAME);
    opening.onupgradeneeded = () => opening.transaction.abort(); // only the page creates the database
    opening.onerror = () => resolve(undefined);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(store, mode);
      const request = work(transaction.objectStore(store));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

const currentRelease = () => transact("meta", "readonly", (meta) => meta.get("release"));

// An update stays on trial until it has opened the store. One that keeps failing to gives way to the one before.
async function chooseRelease() {
  let release = await currentRelease();
  if (release?.previous) {
    const tries = release.tries + 1;
    release = tries > MOST_TRIES ? { active: release.previous, rejected: release.active } : { ...release, tries };
    await transact("meta", "readwrite", (meta) => meta.put(release, "release")).catch(() => {});
  }
  return release?.active;
}

const cached = (path, cacheName) => caches.match(new URL(path, BASE), { cacheName });

// A large database is slow to open. With one whole release on the phone there is no choice, and the page need not wait.
async function openShell(request) {
  active = chooseRelease().catch(() => {});
  const [names, page, isWhole] = await Promise.all([caches.keys(), cached("index.html"), cached("release.json")]);
  const isAlone = names.filter((name) => name.startsWith(`${NAME}:`)).length === 1;
  return (isAlone && isWhole && page) || fromRelease("index.html", request);
}

async function fromRelease(path, request) {
  const id = (await active) ?? (active = (await currentRelease())?.active);
  return (id && (await cached(path, `${NAME}:${id}`))) || fetch(request);
}

async function servePhoto(hash, request, url) {
  const blob = await transact("blobs", "readonly", (blobs) => blobs.get(hash));
  const headers = { "Content-Type": "image/jpeg", "X-Content-Type-Options": "nosniff" };
  return blob ? new Response(blob, { headers }) : askPython(request, url); // which knows whether it is on its way
}

relay.onmessage = ({ data }) => waiting.get(data.id)?.(data);

async function askPython(request, url) {
  if (request.method !== "GET" && !request.referrer.startsWith(BASE.href)) return new Response("", { status: 403 });
  const id = crypto.randomUUID();
  const message = { method: request.method, path: url.pathname, query: url.search.slice(1), headers: [...request.headers], body: await request.blob() };
  const reply = await new Promise((resolve) => {
    const unheard = setTimeout(resolve, 10000);
    waiting.set(id, (data) => (data.heard ? clearTimeout(unheard) : resolve(data.reply)));
    relay.postMessage({ id, request: message });
  });
  waiting.delete(id);
  if (!reply) return Response.error();
  const headers = new Headers(reply.headers);
  if (headers.has("Location")) return Response.redirect(new URL(headers.get("Location"), url), reply.status);
  return new Response(reply.body, { status: reply.status, headers });
}
