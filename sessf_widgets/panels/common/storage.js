// The browser's half of storage.py. Entries are text, but for logbooks, which are bytes.

// Each server's path has its own store, since JupyterHub puts many people's servers on one host.
const NAME = `sessf-meeting-1:${document.body.dataset.baseUrl}`;
const isFile = (key) => key.startsWith("logbook/");
const isScenario = (key) => key.startsWith("scenario/");
const done = (request) =>
  new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }));
const announce = (name) => document.dispatchEvent(new CustomEvent(name));

function initialize({ model }) {
  const otherPages = new BroadcastChannel(NAME);
  const database = (async () => {
    const request = indexedDB.open(NAME);
    request.onupgradeneeded = () => request.result.createObjectStore("entries");
    return done(request);
  })();
  const store = async (mode) => (await database).transaction("entries", mode).objectStore("entries");

  async function tell(keys, more) {
    const entries = keys.length ? await store("readonly") : null;
    const values = await Promise.all(keys.map((key) => done(entries.get(key))));
    const pairs = keys.map((key, i) => [key, values[i] ?? null]);
    // All at once could be more than a proxy lets through. A scenario goes ahead of its name and notes.
    for (const [key, bytes] of pairs) if (isFile(key) && bytes) model.send({ entries: {}, files: [key] }, undefined, [bytes]);
    const texts = pairs.filter(([key]) => !isFile(key)).sort(([a], [b]) => isScenario(b) - isScenario(a));
    let batch = {};
    let size = 0;
    for (const [key, text] of texts) {
      const added = new Blob([JSON.stringify([key, text])]).size;
      if (size + added > model.get("longest_message") / 2) { // the rest is for the address
        model.send({ entries: batch, files: [] });
        [batch, size] = [{}, 0];
      }
      batch[key] = text;
      size += added;
    }
    model.send({ entries: batch, files: [], ...more });
  }

  async function put(changes) {
    try {
      const entries = await store("readwrite");
      for (const [key, value] of Object.entries(changes)) value === null ? entries.delete(key) : entries.put(value, key);
      await new Promise((oncomplete, onabort) => Object.assign(entries.transaction, { oncomplete, onabort }));
      otherPages.postMessage(Object.keys(changes));
    } catch {
      announce("sessf-unkept");
    }
  }

  model.on("msg:custom", (message, [view] = []) => {
    if (message.opened) announce("sessf-opened");
    else if (message.file) put({ [message.file]: view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength) });
    else put(message.put);
  });

  // Notes go straight to the store, so that they are kept even while the kernel cannot be reached.
  document.addEventListener("input", ({ target }) => {
    const classes = [...(target.closest?.("[class*=sessf-kept-]")?.classList ?? [])];
    const key = classes.find((name) => name.startsWith("sessf-kept-"))?.slice(11).replace("-", "/");
    if (key) put({ [key]: target.value });
  });

  // Until the kernel has shown the scenario that was chosen, the boxes still hold another's text.
  document.addEventListener("change", ({ target }) => {
    if (!target.matches?.(".sessf-chosen select")) return;
    for (const fields of document.querySelectorAll(".sessf-fields")) fields.inert = !fields.classList.contains(`sessf-at-${target.selectedIndex}`);
  });

  const named = `logbook/${new URLSearchParams(location.hash.slice(1)).get("logbook")}`;
  const isWanted = (key) => !isFile(key) || key === named || model.get("wants_logbooks");
  otherPages.onmessage = ({ data: keys }) => tell(keys.filter(isWanted));
  store("readonly")
    .then((entries) => done(entries.getAllKeys()))
    .catch(() => (announce("sessf-unkept"), []))
    .then((keys) => tell(keys.filter(isWanted), { fragment: location.hash }));
}

export default { initialize, render() {} };
