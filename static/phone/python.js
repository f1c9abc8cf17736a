// Starting Pyodide with Anju in it. A release comes as source, and is compiled on the phone at its first start.

import { address, cacheOf } from "./releases.js";

export const SITE = "/anju";
const COMPILED = ["compiled/stdlib.zip", "compiled/anju.zip"];

export let pyodide;

export async function isCompiled(release) {
  return Boolean(await (await cacheOf(release)).match(address(COMPILED.at(-1))));
}

export async function startPython(compiled) {
  const zips = compiled ? [COMPILED[1]] : ["python/packages.zip", "python/app.zip"];
  const files = Promise.all(zips.map(async (path) => (await fetch(address(path))).arrayBuffer()));
  const { loadPyodide, version } = await import(address("pyodide/pyodide.mjs"));
  pyodide = await loadPyodide({
    indexURL: address("pyodide/").href,
    stdLibURL: address(compiled ? COMPILED[0] : "python/stdlib.zip").href,
    lockFileContents: { info: { version, abi_version: "2026_0" }, packages: {} },
    packageBaseUrl: address("pyodide/").href,
    env: { PYTHONOPTIMIZE: "2", PYTHONDONTWRITEBYTECODE: "1" },
  });
  for (const archive of await files) unpack(pyodide.FS, archive);
  pyodide.runPython(`import gc, sys; sys.path.insert(0, "${SITE}"); gc.disable()`); // collects again once Anju has loaded
}

export async function keepCompiled(app, release) {
  const cache = await cacheOf(release);
  const zips = pyodide.pyimport("webapp.hosts.phone.compiling").compile_all(SITE, app).toJs();
  for (const [index, path] of COMPILED.entries()) await cache.put(address(path), new Response(zips[index]));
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
