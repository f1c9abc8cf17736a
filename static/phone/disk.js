// The store's files as Python sees them: in memory, and committed to IndexedDB after each request.

import { transact } from "./storage.js";

const BLOCK = 32 * 1024;
const FOLDER = "/data";
const FILE = `${FOLDER}/anju.sqlite3`;

// Take the store over. From this commit on, a tab that had it before can write nothing.
// `send` has the page `commit`, which it can do while Python keeps this thread busy.
export function claim(send) {
  const owner = crypto.randomUUID();
  return transact(["meta", "blocks", "blobs"], "readwrite", ({ meta, blocks, blobs }) => {
    meta.put(owner, "owner");
    const requests = [meta.get("size"), blocks.getAll(), blobs.getAllKeys()];
    return () => new Disk((writes) => send({ owner, writes }), ...requests.map((request) => request.result));
  });
}

class Disk {
  #send; #size; #stored; #hashes; #fs; #node;
  #before = new Map(); // each block changed since the last commit, as it was
  #ahead = null; // a commit that has begun: {before, size, stored}
  #staged = new Map(); // blobs not yet committed
  #doomed = new Set(); // blobs that the next commit deletes
  #handles = null; // all stored blobs; a handle holds none of the bytes

  constructor(send, size = 0, blocks, hashes) {
    [this.#send, this.#size, this.#stored, this.#hashes] = [send, size, blocks, new Set(hashes)];
  }

  // Watching writes leans on the inside of Emscripten's memory file system, so Pyodide's version is pinned.
  mount(fs) {
    if (this.#stored.length !== Math.ceil(this.#size / BLOCK)) throw new Error("The stored database is incomplete.");
    const bytes = new Uint8Array(this.#size);
    for (const [number, block] of this.#stored.entries()) {
      bytes.set(block, number * BLOCK);
      block.buffer.transfer?.(0); // frees it at once
    }
    this.#stored = null;
    fs.mkdir(FOLDER);
    fs.writeFile(FILE, bytes, { canOwn: true });
    this.#fs = fs;
    const node = (this.#node = fs.lookupPath(FILE).node);
    const { stream_ops: streams, node_ops: nodes } = node;
    node.stream_ops = {
      ...streams,
      write: (stream, buffer, offset, length, position) => {
        this.#touch(Math.min(position, node.usedBytes), position + length);
        return streams.write(stream, buffer, offset, length, position, false);
      },
    };
    node.node_ops = {
      ...nodes,
      setattr: (target, attributes) => {
        const { size } = attributes;
        if (size !== undefined) this.#touch(Math.min(size, node.usedBytes), Math.max(size, node.usedBytes));
        return nodes.setattr(target, attributes);
      },
    };
  }

  #block(number) {
    const { contents, usedBytes } = this.#node;
    return new Uint8Array(contents?.subarray(number * BLOCK, Math.min((number + 1) * BLOCK, usedBytes)) ?? 0);
  }

  #touch(from, to) {
    for (let number = Math.floor(from / BLOCK); number * BLOCK < to; number++) {
      if (!this.#before.has(number)) this.#before.set(number, this.#block(number));
    }
  }

  #write(extra) {
    const size = this.#node.usedBytes;
    const blocks = [...this.#before.keys()].map((number) => [number, number * BLOCK < size ? this.#block(number) : undefined]);
    return this.#send({ blocks, blobs: [...[...this.#doomed].map((hash) => [hash]), ...this.#staged], meta: Object.entries({ ...extra, size }) });
  }

  // Python has written all that it will, and goes on to draw the reply. `commit` waits for this.
  beginCommit() {
    if (this.#ahead || !this.#before.size || this.#staged.size || this.#doomed.size) return;
    this.#ahead = { before: this.#before, size: this.#node.usedBytes, stored: this.#write() };
    this.#before = new Map();
  }

  async #finishCommit() {
    const { before, size, stored } = this.#ahead;
    this.#ahead = null;
    try {
      await stored;
      this.#size = size;
    } catch (error) {
      this.#before = new Map([...this.#before, ...before]);
      throw error;
    }
  }

  // One transaction holds the changed blocks, the new and the deleted blobs, and `extra` entries of meta: all of them or none.
  async commit(extra = {}) {
    if (this.#ahead) await this.#finishCommit();
    if (!this.#before.size && !this.#staged.size && !this.#doomed.size && !Object.keys(extra).length) return;
    const size = this.#node.usedBytes;
    await this.#write(extra);
    for (const hash of this.#doomed) this.#hashes.delete(hash);
    for (const hash of this.#staged.keys()) this.#hashes.add(hash);
    this.#size = size;
    if (this.#staged.size || this.#doomed.size) this.#handles = null;
    this.#forget();
  }

  // After a failed commit, memory must show no more than what is stored.
  rollBack() {
    const stream = this.#fs.open(FILE, "r+");
    for (const [number, block] of [...this.#before]) if (block.length) this.#fs.write(stream, block, 0, block.length, number * BLOCK);
    this.#fs.ftruncate(stream.fd, this.#size);
    this.#fs.close(stream);
    this.#forget();
  }

  #forget() {
    for (const uncommitted of [this.#before, this.#staged, this.#doomed]) uncommitted.clear();
  }

  // Blobs. Python cannot wait for IndexedDB, so it asks for `loadHandles()` and then starts its request again.

  async loadHandles() {
    this.#handles = await transact(["blobs"], "readonly", ({ blobs }) => {
      const [keys, values] = [blobs.getAllKeys(), blobs.getAll()];
      return () => new Map(keys.result.map((hash, index) => [hash, values.result[index]]));
    });
  }

  canRead = (hash) => this.#staged.has(hash) || this.#handles !== null;
  has = (hash) => this.#staged.has(hash) || (this.#hashes.has(hash) && !this.#doomed.has(hash));
  hashes = () => [...new Set([...this.#hashes, ...this.#staged.keys()])].filter(this.has).join(" ");
  handle = (hash) => this.#staged.get(hash) ?? this.#handles.get(hash);
  stage = (hash, content) => void this.#staged.set(hash, content instanceof Blob ? content : new Blob([content]));

  remove(hash) {
    this.#staged.delete(hash);
    this.#doomed.add(hash);
  }

  read(blob, start, end) {
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(start, end)));
    } catch {
      return new Uint8Array(); // the browser has lost the file; its hash will not match
    }
  }
}
