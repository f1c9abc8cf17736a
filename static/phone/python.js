// Starting Pyodide with Anju in it. A release comes as source, and is compiled on the phone at its first start. The next
// start keeps a snapshot of Python's memory with the first screens' code loaded, and later ones begin from that.
//
// The snapshot holds no records. It is made and read through private options of Pyodide, whose version is pinned.

import { address, cacheOf } from "./releases.js";

const SITE = "/anju";
const COMPILED = ["compiled/stdlib.zip", "compiled/anju.zip"];
const SNAPSHOT = { head: "snapshot/head", memory: "snapshot/memory", files: "snapshot/files" }; // the head is written last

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
  // Python's memory notes what the engine can do, so an updated browser makes its own.
  const engine = encodeURIComponent(navigator.userAgent);
  const head = await cache.match(address(SNAPSHOT.head));
  if (head?.headers.get("Engine") !== engine) return startAndKeep(cache, engine);
  try {
    await restore(cache, head);
  } catch (error) {
    await cache.delete(address(SNAPSHOT.head)); // so that trying again works
    throw error;
  }
}

async function startAndKeep(cache, engine) {
  const archive = bytesOf(cache, COMPILED[1]);
  await boot(COMPILED[0], [archive], { _makeSnapshot: true });
  pyodide.runPython(`${FIND_ANJU}; import webapp.hosts.phone.warming as warming; warming.get_ready("${SITE}")`);
  const unloaded = [...members(await archive)].filter(({ path }) => pyodide.FS.analyzePath(path).exists);
  const snapshot = pyodide.makeMemorySnapshot();
  const headLength = new Uint32Array(snapshot.buffer)[1];
  try {
    await cache.delete(address(SNAPSHOT.head));
    await cache.put(address(SNAPSHOT.files), new Response(new Blob(unloaded.map(({ whole }) => whole))));
    await cache.put(address(SNAPSHOT.memory), new Response(snapshot.subarray(headLength)));
    const headers = { Engine: engine, Memory: snapshot.length - headLength };
    await cache.put(address(SNAPSHOT.head), new Response(snapshot.subarray(0, headLength), { headers }));
  } catch {
    // A full phone starts without one. The space that its parts took is needed for answers.
    for (const path of Object.values(SNAPSHOT)) await cache.delete(address(path));
  }
}

// Pyodide is given only the snapshot's head. The memory is read straight into place, and so is never held twice.
async function restore(cache, head) {
  const runtime = import(address("pyodide/pyodide.asm.mjs"));
  const size = Number(head.headers.get("Memory"));
  await boot(COMPILED[0], [bytesOf(cache, SNAPSHOT.files)], {
    _loadSnapshot: head.arrayBuffer(),
    async createPyodideModule(settings) {
      const [module, memory] = await Promise.all([(await runtime).default(settings), cache.match(address(SNAPSHOT.memory))]);
      module.growMemory(size);
      let at = 0;
      for (let reader = memory.body.getReader(), part; (part = (await reader.read()).value); at += part.length) module.HEAPU8.set(part, at);
      if (at !== size) throw new Error("The snapshot is incomplete.");
      return module;
    },
  });
  pyodide.runPython("import random; random.seed()");
}

// Our zips are stored, not deflated, so each file is just a part of the archive. Python's zipfile is far slower.
function* members(archive) {
  const [view, decoder] = [new DataView(archive), new TextDecoder()];
  for (let at = 0; at < archive.byteLength && view.getUint32(at, true) === 0x04034b50; ) {
    const [size, nameLength] = [view.getUint32(at + 18, true), view.getUint16(at + 26, true)];
    const start = at + 30 + nameLength + view.getUint16(at + 28, true);
    const path = `${SITE}/${decoder.decode(new Uint8Array(archive, at + 30, nameLength))}`;
    yield { path, content: new Uint8Array(archive, start, size), whole: new Uint8Array(archive, at, start + size - at) };
    at = start + size;
  }
}

function unpack(fs, archive) {
  for (const { path, content } of members(archive)) {
    if (path.endsWith("/")) fs.mkdirTree(path);
    else fs.writeFile(path, content, { canOwn: true });
  }
}
