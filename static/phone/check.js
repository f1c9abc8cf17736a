// Decides whether this browser can run Anju. Written in old JavaScript, so that even one that cannot is told so.
(function () {
  "use strict";

  var cover = document.getElementById("cover");
  window.showCover = function (state, detail) {
    var parts = cover.querySelectorAll("[data-when]");
    for (var i = 0; i < parts.length; i++) {
      parts[i].className = parts[i].getAttribute("data-when").split(" ").indexOf(state) >= 0 ? "now" : "";
    }
    cover.setAttribute("data-state", state);
    cover.className = "";
    cover.hidden = state === "ready";
    document.getElementById("app").hidden = state !== "ready";
    document.getElementById("detail").textContent = detail || "";
  };

  document.documentElement.lang = /^zh/i.test(navigator.language || "zh") ? "zh-Hans" : "en";
  document.getElementById("address").textContent = location.href;
  document.getElementById("again").onclick = document.getElementById("here").onclick = function () {
    location.reload();
  };

  var inApp = /MicroMessenger|\bQQ\/|DingTalk|AlipayClient|Weibo|aweme|Lark\/|FBAN|FBAV|Instagram|\bLine\//;
  var needed = ["WebAssembly", "indexedDB", "caches", "BroadcastChannel", "DecompressionStream", "createImageBitmap"];
  var lacking = needed.filter(function (name) { return !window[name]; });
  if (!navigator.serviceWorker) lacking.push("serviceWorker");
  if (!navigator.locks) lacking.push("locks");
  if (![].findLast) lacking.push("findLast"); // came with Chromium 97, the oldest that Pyodide runs in
  // The smallest modules that use each. Without them Pyodide waits for ever, and says nothing.
  var features = { "wasm exceptions": [8, 1, 6, 0, 6, 64, 25, 11, 11], "wasm reference types": [7, 1, 5, 0, 208, 112, 26, 11] };
  var start = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10];
  for (var name in features) {
    if (window.WebAssembly && !WebAssembly.validate(new Uint8Array(start.concat(features[name])))) lacking.push(name);
  }

  if (inApp.test(navigator.userAgent)) return showCover("in-app");
  if (window.isSecureContext === false) return showCover("insecure");
  if (lacking.length) return showCover("unsupported", lacking.join(", "));

  showCover("starting");
  // Drawing the cover would hold up a stored screen, which is there in a moment.
  cover.className = "unseen";
  setTimeout(function () { cover.className = ""; }, 700);
})();
