// Starting Pyodide with Anju in it. A release comes as source, and is compiled on the phone at its first start. The next
// start keeps a snapshot of Python's memory with the first screens' code loaded, and later ones begin from that.
//
// The snapshot holds no records. It is made and read through private options of Pyodide, whose version is pinned.

import { address, cacheOf } from "./releases.js";

export const SITE = "/anju";
const COMPILED = ["compiled/stdlib.zip", "compiled/anju.zip"];
const SNAPSHOT = address("compiled/memory");

export let pyodide;

const bytesOf = async (cache, path) => (await cache.match(address(path))).arrayBuffer();

export async function isCompiled(release) {
  return Boolean(await (await cacheOf(release)).match(address(COMPILED.at(-1))));
}

async function boot(library, zips, options) {
  const { loadPyodide, version } = await import(address("pyodide/pyodide.mjs"));
  pyodide = await loadPyodide({
    indexURL: address("pyodide/").href,
    stdLibURL: address(library).href,
    lockFileContents: { info: { version, abi_version: "2026_0" }, packages: {} },
    packageBaseUrl: address("pyodide/").href,
    env: { PYTHONOPTIMIZE: "2", PYTHONDONTWRITEBYTECODE: "1" },
    ...options,
  });
  for (const archive of zips) unpack(pyodide.FS, await archive);
}

const FIND_ANJU = `import gc, sys; sys.path.insert(0, "${SITE}"); gc.disable()`; // collects again once Anju has loaded

export async function compile(release) {
  const cache = await cacheOf(release);
  await boot("python/stdlib.zip", ["python/packages.zip", "python/app.zip"].map((path) => bytesOf(cache, path)));
  pyodide.runPython(FIND_ANJU);
  const zips = pyodide.pyimport("webapp.hosts.phone.compiling").compile_all(SITE).toJs();
  for (const [index, path] of COMPILED.entries()) await cache.put(address(path), new Response(zips[index]));
}

export async function startPython(release) {
  const cache = await cacheOf(release);
  const zips = [bytesOf(cache, COMPILED[1])];
  const kept = await cache.match(SNAPSHOT);
  // Python's memory notes what the engine can do, so an updated browser makes its own.
  const engine = encodeURIComponent(navigator.userAgent);
  if (kept?.headers.get("Engine") === engine) {
    return restore(kept.arrayBuffer(), zips).catch(async (error) => {
      await cache.delete(SNAPSHOT); // so that trying again works
      throw error;
    });
  }
  await boot(COMPILED[0], zips, { _makeSnapshot: true });
  pyodide.runPython(`${FIND_ANJU}; import webapp.hosts.phone.warming as warming; warming.get_ready()`);
  const memory = pyodide.makeMemorySnapshot();
  await cache.put(SNAPSHOT, new Response(memory, { headers: { Engine: engine } })).catch(() => {}); // a full phone starts without
  memory.buffer.transfer?.(0);
}

async function restore(reading, zips) {
  const runtime = import(address("pyodide/pyodide.asm.mjs"));
  let memory;
  await boot(COMPILED[0], zips, {
    _loadSnapshot: reading.then((bytes) => (memory = bytes)),
    async createPyodideModule(settings) {
      const module = await (await runtime).default(settings);
      module.growMemory(memory.byteLength); // Pyodide asks for the room by a setting that its runtime ignores
      return module;
    },
  });
  pyodide._api.config._loadSnapshot = null;
  memory.transfer?.(0); // frees it now
  pyodide.runPython("import random; random.seed()");
}

// Our zips are stored, not deflated, so each file is just a part of the archive. Python's zipfile is far slower.
function unpack(fs, archive) {
  const view = new DataView(archive);
  const decoder = new TextDecoder();
  for (let at = 0; view.getUint32(at, true) === 0x04034b50; ) {
    const [size, nameLength] = [view.getUint32(at + 18, true), view.getUint16(at + 26, true)];
    const path = `${SITE}/${decoder.decode(new Uint8Array(archive, at + 30, nameLength))}`;
    at += 30 + nameLength + view.getUint16(at + 28, true);
    if (path.endsWith("/")) fs.mkdirTree(path);
    else fs.writeFile(path, new Uint8Array(archive.slice(at, at + size)), { canOwn: true });
    at += size;
  }
}
