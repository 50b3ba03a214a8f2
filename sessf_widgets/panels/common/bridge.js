// The browser's half of bridge.py. Text from the kernel is only ever set as textContent.

const TYPES = { csv: "text/csv", svg: "image/svg+xml", png: "image/png", toml: "application/toml" };

function blockKey(element) {
  const classes = element.closest(".sessf-block")?.classList ?? [];
  return [...classes].find((name) => name.startsWith("sessf-block-"));
}

/** Where the pointer is in a chart's plot, as shares of its width and height, or null outside one. */
function place(event) {
  const plot = event.target.closest(".sessf-figure")?.querySelector(".plotarea_events, .plotarea_background");
  if (!plot) return null;
  const box = plot.getBoundingClientRect();
  const across = (event.clientX - box.left) / box.width;
  const up = (box.bottom - event.clientY) / box.height;
  return across >= 0 && across <= 1 && up >= 0 && up <= 1 ? { block: blockKey(plot), across, up } : null;
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function tooltips(root, ask, signal) {
  const tip = Object.assign(document.createElement("dl"), { className: "sessf-tip", hidden: true });
  document.body.append(tip);
  signal.addEventListener("abort", () => tip.remove());
  let latest = null;
  let waiting = false;

  async function follow(event) {
    const where = event.type === "pointerleave" || (event.buttons && event.type === "pointermove") ? null : place(event);
    latest = where && { where, x: event.clientX, y: event.clientY };
    if (!latest) tip.hidden = true;
    if (waiting) return;
    waiting = true;
    for (let asked = null; latest && latest !== asked; ) {
      asked = latest;
      const { rows = [] } = await ask({ ask: "tip", ...asked.where });
      tip.replaceChildren(...rows.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
      tip.hidden = !latest || !rows.length;
      const fitsRight = asked.x + tip.offsetWidth + 24 < innerWidth;
      tip.style.left = `${fitsRight ? asked.x + 14 : asked.x - tip.offsetWidth - 14}px`;
      tip.style.top = `${Math.min(asked.y + 14, innerHeight - tip.offsetHeight - 6)}px`;
    }
    waiting = false;
  }

  for (const type of ["pointermove", "pointerdown"]) root.addEventListener(type, follow, { signal, capture: true });
  // A finger leaves as soon as it lifts, so its tooltip stays until the next touch or scroll.
  root.addEventListener("pointerleave", (event) => event.pointerType === "touch" || follow(event), { signal });
  addEventListener("scroll", () => (tip.hidden = true), { signal, capture: true });
}

async function download(button, ask) {
  const kind = button.dataset.download;
  button.setAttribute("aria-busy", "true");
  const reply = await ask({ ask: "download", kind, block: blockKey(button) });
  button.removeAttribute("aria-busy");
  if (!reply.name) return alert(reply.error ?? "That is no longer on show.");
  const href = URL.createObjectURL(new Blob(reply.buffers, { type: TYPES[kind] ?? "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: reply.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copyLink(button) {
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = button.dataset.copy), 2000);
  } catch {
    prompt("Copy this link to the view:", location.href); // a page on plain HTTP has no clipboard
  }
}

/** Give sliders, folds, tabs and charts the names and states that a screen reader needs. */
function describe(root) {
  const set = (node, name, value) => node.getAttribute(name) === value || node.setAttribute(name, value);
  for (const slider of root.querySelectorAll(".widget-slider")) {
    const label = slider.querySelector("label").textContent;
    const handles = slider.querySelectorAll(".noUi-handle");
    handles.forEach((handle, i) => set(handle, "aria-label", handles.length > 1 ? `${label}, ${i ? "last" : "first"}` : label));
    set(slider.querySelector(".widget-readout"), "aria-label", `${label}, typed`);
  }
  for (const heading of root.querySelectorAll(".sessf-fold-heading")) {
    set(heading, "aria-expanded", String(heading.parentElement.classList.contains("sessf-open")));
  }
  for (const tab of root.querySelectorAll(".sessf-tabs button, .sessf-steps button")) {
    set(tab, "aria-pressed", String(tab.classList.contains("mod-active")));
  }
  for (const figure of root.querySelectorAll(".sessf-figure")) {
    set(figure, "role", "img");
    set(figure, "aria-label", `Chart: ${figure.parentElement.querySelector("h3")?.textContent}`);
  }
}

/** Send what is typed over a slider's number as it stands. The slider itself would round it, and clip it to its range. */
function typing(root, ask, signal) {
  const shown = new WeakMap();
  const handle = (event) => {
    const { target, type } = event;
    const slider = target.matches?.(".widget-readout") && target.closest("[class*=sessf-setting-]");
    if (!slider || (type === "keydown" && event.key !== "Enter")) return;
    if (type === "beforeinput") return shown.has(target) || shown.set(target, target.textContent);
    event.stopPropagation();
    if (type === "keydown") event.preventDefault();
    else if (!shown.has(target)) return;
    const text = target.textContent;
    target.textContent = shown.get(target) ?? text; // until the kernel sends the value that it took
    shown.delete(target);
    ask({ ask: "enter", setting: slider.className.match(/sessf-setting-(\w+)/)[1], text });
  };
  for (const type of ["beforeinput", "keydown", "blur", "focusout"]) root.addEventListener(type, handle, { signal, capture: true });
}

function attach(root, ask, signal) {
  tooltips(root, ask, signal);
  typing(root, ask, signal);
  const clicked = (event) => {
    const { target, clientX, clientY } = event;
    if (event.detail > 1 && target.closest(".sessf-once")) event.stopPropagation(); // a double click acts once
    else if (target.dataset?.download) download(target, ask);
    else if (target.dataset?.confirm) ask({ ask: "enter", setting: target.dataset.confirm, text: null });
    else if (target.dataset?.copy) copyLink(target);
    else if (target.closest(".sessf-badge")) root.querySelector(".sessf-cautions")?.scrollIntoView({ block: "nearest" });
    else if (target.closest(".sessf-picks")) ask({ ask: "click", ...place({ target, clientX, clientY }) });
  };
  root.addEventListener("click", clicked, { signal, capture: true });
  let invalid = null;
  const settled = () => {
    describe(root);
    // A control at fault may be far down a fold. Its message is the element after it.
    const before = invalid;
    invalid = root.querySelector(".sessf-invalid");
    if (invalid !== before) invalid?.nextElementSibling.scrollIntoView({ block: "nearest" });
  };
  let timer = setTimeout(settled);
  const observer = new MutationObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(settled, 100);
  });
  observer.observe(root, { childList: true, subtree: true, attributeFilter: ["class"] });
  signal.addEventListener("abort", () => observer.disconnect());
}

/** Apply a redraw that batched_updates.py sent as one message. */
function initialize({ model }) {
  model.on("msg:custom", async ({ updates }, buffers) => {
    if (!updates) return;
    const floats = buffers.map(({ buffer, byteOffset, byteLength }) => new Float64Array(buffer.slice(byteOffset, byteOffset + byteLength)));
    const widgets = await Promise.all(updates.map(([id]) => model.widget_manager.get_model(id)));
    updates.forEach(([, state, arrays], i) => {
      for (const name of arrays) state[name] = floats.shift();
      widgets[i].set_state(state);
    });
  });
}

function render({ model, el }) {
  const stop = new AbortController();
  // A panel shown twice has two views of this model, and each takes only its own replies.
  const pending = new Map();
  const ask = (request) =>
    new Promise((resolve) => {
      const id = Math.random();
      pending.set(id, { resolve, pieces: [] });
      model.send({ ...request, id });
    });
  // A file comes in pieces, ahead of its reply.
  model.on("msg:custom", (reply, buffers) => {
    const asked = pending.get(reply.id);
    if (reply.is_piece) return asked?.pieces.push(...buffers);
    asked?.resolve({ ...reply, buffers: asked.pieces });
    pending.delete(reply.id);
  });

  const announce = () => {
    const detail = { stock: model.get("stock"), view: model.get("view"), place: model.get("place") };
    if (detail.view) document.dispatchEvent(new CustomEvent("sessf-address", { detail }));
  };
  document.addEventListener("sessf-moved", ({ detail }) => model.get("place") && model.send({ address: detail }), { signal: stop.signal });
  model.on("change:view", announce);
  announce();

  (function findRoot() {
    const root = el.closest(".sessf-live");
    if (root) attach(root, ask, stop.signal);
    else if (!stop.signal.aborted) setTimeout(findRoot, 20);
  })();
  return () => stop.abort();
}

export default { initialize, render };
