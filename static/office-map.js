// The office's map. With no tiles it draws lines of latitude and longitude, and names places as landmarks.
(async () => {
  const frame = document.getElementById("map");
  const given = frame.dataset;
  const map = L.map(frame, { zoomControl: false, attributionControl: false, minZoom: 3, maxZoom: 20 });
  const [grid, pins] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  const tell = (name, shown) => (document.getElementById(`map-${name}`).hidden = !shown);
  // Leaflet takes a string as markup, so all that people typed goes in as an element's text.
  const element = (tag, text, properties) => Object.assign(document.createElement(tag), { textContent: text }, properties);
  const label = (at, className, html, options) =>
    L.marker(at, { icon: L.divIcon({ className, html, iconSize: null }), keyboard: false, ...options });
  let drawn = new Map();
  let asked = 0;

  function pin(house, rank) {
    const says = [house.says, house.urgent && `${given.urgent} · ${house.urgent}`].filter(Boolean);
    const note = element("div", "");
    note.append(element("a", house.name, { href: house.url }), ...says.map((line) => element("div", line)));
    const icon = L.divIcon({ className: `pin ${house.urgent ? "urgent" : `tone-${house.tone}`}`, iconSize: [18, 18] });
    const title = [house.name, ...says].join(" · ");
    return L.marker(house.at, { icon, title, keyboard: false, zIndexOffset: (house.urgent ? 1e6 : 0) - rank * 20 }).bindPopup(note).addTo(pins);
  }

  async function load(box) {
    const url = new URL(given.points, location);
    if (box) url.searchParams.set("box", box);
    const turn = ++asked;
    const found = await fetch(url).then((reply) => (reply.ok ? reply.json() : null)).catch(() => null);
    if (turn !== asked) return null;
    tell("failed", !found);
    if (!found) return null;
    tell("more", found.more);
    const kept = new Map(found.houses.map((house, rank) => [house.url, drawn.get(house.url) ?? pin(house, rank)]));
    for (const [key, marker] of drawn) if (!kept.has(key)) pins.removeLayer(marker);
    drawn = kept;
    return found;
  }

  function rule() {
    const view = map.getBounds();
    const wanted = Math.max(view.getEast() - view.getWest(), view.getNorth() - view.getSouth()) / 5;
    const power = Math.floor(Math.log10(wanted));
    const step = [1, 2, 5, 10].map((each) => each * 10 ** power).find((each) => each >= wanted);
    const draw = (from, to, ends, letters) => {
      for (let at = Math.ceil(from / step) * step; at < to; at += step) {
        L.polyline(ends(at), { color: "#c9cfca", weight: 1, interactive: false }).addTo(grid);
        const text = `${Math.abs(at).toFixed(Math.max(0, -power))}°${letters[+(at < 0)]}`;
        label(ends(at)[0], "degrees", element("span", text), { interactive: false, zIndexOffset: -1e5 }).addTo(grid);
      }
    };
    grid.clearLayers();
    draw(view.getSouth(), view.getNorth(), (at) => [[at, view.getWest()], [at, view.getEast()]], "NS");
    draw(view.getWest(), view.getEast(), (at) => [[view.getNorth(), at], [view.getSouth(), at]], "EW");
  }

  L.control.zoom({ position: "bottomright", zoomInTitle: given.in, zoomOutTitle: given.out }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (given.tiles) {
    L.tileLayer(given.tiles, { maxNativeZoom: 18, maxZoom: 20, referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: false }).addAttribution(element("span", given.credit).innerHTML).addTo(map);
  } else {
    map.on("moveend", rule);
  }
  const first = await load();
  if (!first?.houses.length) {
    frame.hidden = true;
    return tell("none", first);
  }
  for (const place of first.places) {
    label(place.at, "landmark", element("a", place.name, { href: place.url }), { zIndexOffset: -5e4 }).addTo(map); // under every pin
  }
  const spots = [...first.houses, ...(first.more ? first.places : [])].map((each) => each.at);
  map.fitBounds(spots, { padding: [30, 30], maxZoom: 18, animate: false });
  map.on("moveend", () => {
    const view = map.getBounds().pad(0.05);
    if (first.more) load([view.getSouth(), view.getWest(), view.getNorth(), view.getEast()].map((each) => each.toFixed(6)).join());
  });
})();
