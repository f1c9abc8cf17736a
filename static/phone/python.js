// Starting Pyodide with Anju in it. A release comes as source, and is compiled on the phone at its first start. The next
// start keeps a snapshot of Python's memory with the first screens' code loaded, and later ones begin from that.
//
// The snapshot holds no records. It is made and read through private options of Pyodide, whose version is pinned.

import { link, members, unpack } from "./files.js";
import { address, cacheOf } from "./releases.js";

const [SITE, LIBRARY] = ["/anju", "python314.zip"];
const COMPILED = ["compiled/stdlib.zip", "compiled/anju.zip"];
const SNAPSHOT = { head: "snapshot/head", memory: "snapshot/memory", plan: "snapshot/plan" }; // the plan is written last
const BLOCK = 256 * 1024;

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
  for (const archive of zips) unpack(pyodide.FS, SITE, await archive);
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
  const plan = await (await cache.match(address(SNAPSHOT.plan)))?.json();
  // Python's memory notes what the engine can do, so an updated browser makes its own.
  if (plan?.engine !== navigator.userAgent) return startAndKeep(cache);
  try {
    await restore(cache, plan);
  } catch (error) {
    await cache.delete(address(SNAPSHOT.plan)); // so that trying again works
    throw error;
  }
}

async function startAndKeep(cache) {
  const archive = bytesOf(cache, COMPILED[1]);
  await boot(COMPILED[0], [archive], { _makeSnapshot: true });
  pyodide.runPython(`${FIND_ANJU}; import webapp.hosts.phone.warming as warming; warming.get_ready("${SITE}")`);
  const unloaded = [...members(await archive)].filter(([name]) => pyodide.FS.analyzePath(`${SITE}/${name}`).exists);
  const snapshot = pyodide.makeMemorySnapshot();
  const headLength = new Uint32Array(snapshot.buffer)[1];
  const memory = snapshot.subarray(headLength);
  // A third of it, the stack and the room to grow, is blank. What is never written takes no memory.
  const block = (at) => memory.subarray(at, at + BLOCK);
  const used = Array.from({ length: Math.ceil(memory.length / BLOCK) }, (_, n) => n * BLOCK).filter((at) => !isBlank(block(at)));
  try {
    const blocks = new Blob(used.map(block));
    const plan = { engine: navigator.userAgent, size: memory.length, used, stored: blocks.size, unloaded };
    await cache.delete(address(SNAPSHOT.plan));
    await cache.put(address(SNAPSHOT.memory), new Response(blocks));
    await cache.put(address(SNAPSHOT.head), new Response(snapshot.subarray(0, headLength)));
    await cache.put(address(SNAPSHOT.plan), new Response(JSON.stringify(plan)));
  } catch {
    // A full phone starts without one. The space that its parts took is needed for answers.
    for (const path of Object.values(SNAPSHOT)) await cache.delete(address(path));
  }
}

const isBlank = ({ buffer, byteOffset, length }) => !new Int32Array(buffer, byteOffset, length / 4).some(Boolean);

// Pyodide is given only the snapshot's head, and that in the place of its library too, which it would hold in memory.
async function restore(cache, plan) {
  const runtime = import(address("pyodide/pyodide.asm.mjs"));
  const archives = Promise.all(COMPILED.map(async (path) => (await cache.match(address(path))).blob()));
  await boot(SNAPSHOT.head, [], {
    _loadSnapshot: bytesOf(cache, SNAPSHOT.head),
    async createPyodideModule(settings) {
      const [module, memory, [library, anju]] = await Promise.all([(await runtime).default(settings), cache.match(address(SNAPSHOT.memory)), archives]);
      module.FS.unlink(`/lib/${LIBRARY}`);
      link(module.FS, "/lib", library, [[LIBRARY, 0, library.size]]);
      link(module.FS, SITE, anju, plan.unloaded);
      module.growMemory(plan.size);
      if ((await pour(memory.body, module.HEAPU8, plan.used)) !== plan.stored) throw new Error("The snapshot is incomplete.");
      return module;
    },
  });
  pyodide.runPython("import random; random.seed()");
}

// Reads blocks straight into their places, so that the memory is never held twice. Returns how much there was.
async function pour(stream, heap, places) {
  let [reader, done] = [null, 0];
  try {
    reader = stream.getReader({ mode: "byob" }); // fills one buffer again and again
  } catch {
    reader = stream.getReader(); // an older browser makes a new one each time
  }
  for (let part = new Uint8Array(4 * BLOCK); (part = (await reader.read(new Uint8Array(part.buffer))).value)?.length; ) {
    for (let rest = part; rest.length; ) {
      const piece = rest.subarray(0, BLOCK - (done % BLOCK));
      heap.set(piece, places[Math.floor(done / BLOCK)] + (done % BLOCK));
      [done, rest] = [done + piece.length, rest.subarray(piece.length)];
    }
  }
  return done;
}
