// Saves a page's `main` as a PNG, by painting its boxes, drawings and letters where the browser has laid them out.
// It works with no network, and needs nothing that an old phone lacks.
"use strict";

(() => {
  const WIDTH = 1080; // pixels; WeChat shrinks anything wider
  const byId = (id) => document.getElementById(id);

  function paintBox(pen, box, style) {
    const radius = Math.min(parseFloat(style.borderTopLeftRadius), box.height / 2, box.width / 2);
    pen.fillStyle = style.backgroundColor;
    pen.beginPath();
    pen.moveTo(box.left + radius, box.top);
    pen.arcTo(box.right, box.top, box.right, box.bottom, radius);
    pen.arcTo(box.right, box.bottom, box.left, box.bottom, radius);
    pen.arcTo(box.left, box.bottom, box.left, box.top, radius);
    pen.arcTo(box.left, box.top, box.right, box.top, radius);
    pen.fill();
    for (const side of ["Top", "Right", "Bottom", "Left"]) {
      const thick = parseFloat(style[`border${side}Width`]);
      const [wide, tall] = side === "Top" || side === "Bottom" ? [box.width, thick] : [thick, box.height];
      pen.fillStyle = style[`border${side}Color`];
      pen.fillRect(side === "Right" ? box.right - thick : box.left, side === "Bottom" ? box.bottom - thick : box.top, wide, tall);
    }
  }

  function paintText(pen, node, style) {
    Object.assign(pen, { font: `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`, fillStyle: style.color, textBaseline: "middle" });
    const range = document.createRange();
    for (const { 0: letter, index } of node.data.matchAll(/\S\p{M}*/gu)) {
      range.setStart(node, index);
      range.setEnd(node, index + letter.length);
      const at = [...range.getClientRects()].pop();
      if (at) pen.fillText(letter, at.left, at.top + at.height * 0.53);
    }
  }

  async function asImage(svg, { width, height }) {
    const copy = svg.cloneNode(true);
    copy.setAttribute("width", width);
    copy.setAttribute("height", height);
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}` });
    await image.decode();
    return image;
  }

  function paint(pen, element, drawings) {
    const [box, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
    const image = drawings.get(element) ?? (element.naturalWidth && element);
    if (image) return pen.drawImage(image, box.left, box.top, box.width, box.height);
    paintBox(pen, box, style);
    for (const node of element.childNodes) {
      if (node.nodeType === Node.TEXT_NODE) paintText(pen, node, style);
      else if (node.nodeType === Node.ELEMENT_NODE) paint(pen, node, drawings);
    }
  }

  async function picture(main) {
    await Promise.allSettled([document.fonts.ready, ...[...main.querySelectorAll("img")].map((image) => image.decode())]);
    const drawings = new Map();
    for (const svg of main.querySelectorAll("svg")) drawings.set(svg, await asImage(svg, svg.getBoundingClientRect()));
    const box = main.getBoundingClientRect(); // nothing waits from here on, so a scroll cannot move what is measured
    const scale = WIDTH / box.width;
    const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: Math.ceil(box.height * scale) });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.setTransform(scale, 0, 0, scale, -box.left * scale, -box.top * scale);
    paint(pen, main, drawings);
    return canvas;
  }

  byId("as-picture").addEventListener("click", async ({ currentTarget: { dataset } }) => {
    const canvas = await picture(document.querySelector("main"));
    const file = new File([await new Promise((resolve) => canvas.toBlob(resolve))], dataset.name, { type: "image/png" });
    // On a phone the screens are in a frame, and it is the page around it that may save a file.
    const link = Object.assign(parent.document.createElement("a"), { href: parent.URL.createObjectURL(file), download: file.name });
    link.click();
    const [shown, share] = [byId("pictured"), byId("share-picture")];
    shown.querySelector("img")?.remove();
    shown.append(Object.assign(new Image(), { src: canvas.toDataURL(), alt: file.name }));
    share.onclick = () => navigator.share({ files: [file] }).catch(() => {}); // it rejects when the user backs out
    [shown.hidden, share.hidden] = [false, !navigator.canShare?.({ files: [file] })];
    scrollTo(0, 0);
  });
})();
