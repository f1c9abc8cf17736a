// Phones print the page, not a frame in it. So while a report is open, the shell holds a copy that shows only in print.
//
// Running heads, page numbers and the check code are written for the page's margin boxes. Only Chromium 131 and later
// prints those; for other browsers the copy is cut into sheets here, each with its own head and foot. Nothing is ever
// clipped: what is too tall for a sheet runs on to another piece of paper.

const printed = document.getElementById("printed");
const MARGIN_BOX = /@((?:top|bottom)-(?:left|center|right))\s*\{([^}]*)\}/g;
const PX_A_MM = 96 / 25.4;
const [SHEET_MM, MARGIN_MM] = [248, 7]; // short of A4, as Safari keeps its own margins
const SHEETS = `
  .sheet { position: relative; box-sizing: border-box; width: 172mm; min-height: ${SHEET_MM}mm; margin: auto; padding: ${MARGIN_MM}mm 0; }
  .sheet + .sheet { break-before: page; }
  .sheet * { break-before: auto !important; break-after: auto !important; }
  .sheet main { counter-reset: none; }
  .sheet .watermark { position: absolute; }
  .margin { position: absolute; left: 0; right: 0; color: #333; font-size: 8pt; }
  .margin[class*=top] { top: 0; }
  .margin[class*=bottom] { bottom: 0; }
  .margin[class*=center] { text-align: center; }
  .margin[class*=right] { text-align: right; }`;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function offerPrint(page, button) {
  const copy = page.body.cloneNode(true);
  copy.querySelectorAll("script, link, .print-bar").forEach((node) => node.remove());
  // Before it moves: the shell would ask the server for a relative address.
  copy.querySelectorAll("img").forEach((image) => image.setAttribute("src", image.src));
  const styles = [...page.querySelectorAll("head style")].map((style) => make("style", { media: "print", textContent: style.textContent }));
  Object.assign(printed, { className: copy.className, lang: page.documentElement.lang });
  printed.replaceChildren(...styles, ...copy.childNodes);
  const ready = Promise.allSettled([...printed.querySelectorAll("img")].map((image) => image.decode()));
  button.addEventListener("click", async (event) => {
    event.stopPropagation();
    await ready;
    paginate();
    print();
  });
}

addEventListener("beforeprint", paginate); // from the browser's own menu

function paginate() {
  const styles = [...printed.querySelectorAll("style")];
  const boxes = styles.flatMap((style) => [...style.textContent.matchAll(MARGIN_BOX)]);
  const main = printed.querySelector(":scope > main");
  if (window.CSSMarginRule || !main || !boxes.some(([, place]) => place === "bottom-left")) return; // a single sheet has no running foot

  const watermark = printed.querySelector(".watermark");
  watermark?.remove();
  const rest = make("div");
  rest.append(...[...printed.children].filter((child) => child.tagName !== "STYLE"));
  printed.append(rest);
  rest.style.width = "172mm";
  const backToScreen = showAsPrinted(styles);
  printed.style.counterReset = getComputedStyle(main).counterReset;
  const parts = [];
  for (let start; (start = startOfNextSheet(rest)); ) parts.push(cutBefore(start, rest));
  parts.push([...rest.childNodes]);
  backToScreen();

  const counted = (css) => css.replace(/counter\((pages?)\)/g, "attr(data-$1)");
  printed.append(make("style", { media: "print", textContent: SHEETS + boxes.map(([, place, css]) => `.${place}::before { ${counted(css)} }`).join("") }));
  rest.replaceWith(...parts.map((nodes, index) => {
    const sheet = make("div", { className: "sheet" });
    sheet.append(...nodes, watermark?.cloneNode() ?? "");
    for (const place of new Set(boxes.map(([, each]) => each))) {
      Object.assign(sheet.appendChild(make("div", { className: `margin ${place}` })).dataset, { page: index + 1, pages: parts.length });
    }
    return sheet;
  }));
}

// For measuring. No frame is drawn before it is undone.
function showAsPrinted(styles) {
  const sheets = styles.map((style) => style.sheet);
  const media = sheets.flatMap((sheet) => [sheet, ...sheet.cssRules]).map((each) => each.media).filter((each) => each?.mediaText);
  const before = media.map((each) => each.mediaText);
  for (const each of media) each.mediaText = each.mediaText.includes("print") ? "all" : "not all";
  printed.style.display = "block";
  return () => {
    media.forEach((each, index) => (each.mediaText = before[index]));
    printed.style.display = "";
  };
}

const isHead = (element) => element.matches("caption, colgroup, thead");

// The pieces that stay whole, in order. Each says whether a sheet must end before it ("page") or must not ("avoid").
function* pieces(parent, state = {}) {
  let spanned = 0;
  for (const element of parent.children) {
    const style = getComputedStyle(element);
    if (style.display === "none" || isHead(element)) continue;
    if (style.breakBefore === "page") state.cut = "page";
    const holdsBlocks = element.children.length && [...element.childNodes].every((child) =>
      child.nodeType === Node.ELEMENT_NODE ? getComputedStyle(child).display !== "inline" : !child.textContent.trim());
    const fits = element.getBoundingClientRect().height < (SHEET_MM - 2 * MARGIN_MM) * PX_A_MM;
    if (holdsBlocks && ["block", "table", "table-row-group"].includes(style.display) && element.tagName !== "svg" && !(style.breakInside === "avoid" && fits)) {
      yield* pieces(element, state);
    } else {
      yield { element, cut: spanned-- > 0 ? "avoid" : state.cut };
      spanned = Math.max(spanned, ...[...(element.cells ?? [])].map((cell) => cell.rowSpan - 1));
      state.cut = null;
    }
    if (style.breakAfter !== "auto") state.cut = style.breakAfter;
  }
}

function startOfNextSheet(rest) {
  const limit = rest.getBoundingClientRect().top + (SHEET_MM - 2 * MARGIN_MM - 4) * PX_A_MM;
  let start, first;
  for (const { element, cut } of pieces(rest)) {
    first ??= element;
    if (element !== first && cut === "page") return element;
    if (element !== first && cut !== "avoid") start = element;
    if (start && element.getBoundingClientRect().bottom > limit) return start;
  }
}

// Takes out all that comes before `start`. A table that is cut keeps its head on both sides, and a list its numbers.
function cutBefore(start, rest) {
  while ([...start.parentNode.children].find((each) => !isHead(each)) === start) start = start.parentNode;
  const table = start.parentNode.closest("table");
  const heads = [...(table?.children ?? [])].filter(isHead).map((head) => head.cloneNode(true));
  const list = start.parentNode.closest("ol");
  const number = list && list.start + [...list.children].findIndex((item) => item.contains(start));
  const range = new Range();
  range.setStart(rest, 0);
  range.setEndBefore(start);
  const taken = range.extractContents();
  table?.prepend(...heads);
  if (list) list.start = number;
  return [...taken.childNodes];
}
