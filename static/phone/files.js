// Python's own files. Our zips are stored, not deflated, so each file is just a part of the archive.

const EIO = 29;

// [path, start, size] of each. Python's zipfile is far slower.
export function* members(archive) {
  const [view, decoder] = [new DataView(archive), new TextDecoder()];
  for (let at = 0; at < archive.byteLength && view.getUint32(at, true) === 0x04034b50; ) {
    const [size, nameLength] = [view.getUint32(at + 18, true), view.getUint16(at + 26, true)];
    const start = at + 30 + nameLength + view.getUint16(at + 28, true);
    yield [decoder.decode(new Uint8Array(archive, at + 30, nameLength)), start, size];
    at = start + size;
  }
}

export function unpack(fs, folder, archive) {
  for (const [name, start, size] of members(archive)) {
    if (name.endsWith("/")) fs.mkdirTree(`${folder}/${name}`);
    else fs.writeFile(`${folder}/${name}`, new Uint8Array(archive, start, size), { canOwn: true });
  }
}

// Makes files that take no memory: each is read from the phone's disk when Python asks for it.
export function link(fs, folder, blob, listed) {
  const reader = new FileReaderSync();
  function read({ node }, heap, offset, length, position) {
    const end = Math.min(position + length, node.usedBytes);
    if (end <= position) return 0;
    try {
      const part = reader.readAsArrayBuffer(blob.slice(node.start + position, node.start + end));
      heap.set(new Uint8Array(part), offset);
    } catch {
      throw new fs.ErrnoError(EIO);
    }
    return end - position;
  }
  for (const [name, start, usedBytes] of listed) {
    if (name.endsWith("/")) fs.mkdirTree(`${folder}/${name}`);
    else {
      const node = fs.create(`${folder}/${name}`);
      Object.assign(node, { start, usedBytes, stream_ops: { llseek: node.stream_ops.llseek, read } });
    }
  }
}
