// Reads when a photo was taken. A browser decodes the picture, but gives none of its metadata.

const [ORIGINAL, DIGITIZED, MODIFIED, EXIF_DIRECTORY] = [0x9003, 0x9004, 0x0132, 0x8769];
const SEARCHED = 256 * 1024;

// Each tag of a TIFF directory, with the offset of its value.
function directory(tiff, at, little) {
  const entries = Array.from({ length: tiff.getUint16(at, little) }, (_, n) => at + 2 + 12 * n);
  return Object.fromEntries(entries.map((entry) => [tiff.getUint16(entry, little), tiff.getUint32(entry + 8, little)]));
}

// As the camera wrote it, or "". Every format holds EXIF as a TIFF block, near one end of the file.
export async function whenTaken(file) {
  for (const part of [file.slice(0, SEARCHED), file.slice(-SEARCHED)]) {
    const bytes = await part.arrayBuffer().catch(() => new ArrayBuffer(0));
    const text = new TextDecoder("latin1").decode(bytes);
    for (const { 0: order, index } of text.matchAll(/II\*\0|MM\0\*/g)) {
      try {
        const [tiff, little] = [new DataView(bytes, index), order[0] === "I"];
        const tags = directory(tiff, tiff.getUint32(4, little), little);
        if (tags[EXIF_DIRECTORY]) Object.assign(tags, directory(tiff, tags[EXIF_DIRECTORY], little));
        const at = tags[ORIGINAL] ?? tags[DIGITIZED] ?? tags[MODIFIED];
        if (at) return text.slice(index + at, index + at + 19);
      } catch {
        // Those four bytes began no TIFF block.
      }
    }
  }
  return "";
}
