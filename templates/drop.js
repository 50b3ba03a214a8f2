// A dropped file of several stocks is listed here. Any other waits in the browser for the workspace's upload.js.
(() => {
  const input = document.querySelector(".site-drop input");
  const list = document.querySelector(".site-dropped");
  const KEPT = `sessf-dropped:${location.pathname}`; // so that Back returns to the list, until the tab is closed
  const LARGEST_LISTED = 2e6; // bytes. A larger file is a logbook, which should not be read twice

  function show(html) {
    list.innerHTML = html; // from our own server, which escaped it
    try {
      html ? sessionStorage.setItem(KEPT, html) : sessionStorage.removeItem(KEPT);
    } catch {} // it is still on show
  }

  async function listed(file) {
    list.textContent = `Reading ${file.name} ...`;
    const headers = { "X-XSRFToken": input.dataset.xsrf, "Content-Type": "application/octet-stream" };
    const address = `${location.pathname}?${new URLSearchParams({ name: file.name })}`;
    const reply = await fetch(address, { method: "POST", headers, body: file }).catch(() => null);
    show(reply?.status === 200 ? await reply.text() : "");
    list.querySelector("h2")?.focus();
    return list.hasChildNodes();
  }

  input.addEventListener("change", async () => {
    const files = [...input.files];
    if (!files.length) return;
    if (files.length === 1 && files[0].size <= LARGEST_LISTED && (await listed(files[0]))) return void (input.value = "");
    const go = () => location.assign(input.dataset.then); // if they cannot be kept, it asks for them again
    const opening = indexedDB.open("sessf-dropped");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = go;
    opening.onsuccess = async () => {
      // Copies, since a browser may refuse a later page the file itself. One too large is refused there.
      const copy = async (file) => (file.size > 2 ** 27 ? file : new File([await file.arrayBuffer()], file.name));
      const copies = await Promise.all(files.map(copy)).catch(() => []);
      const writing = opening.result.transaction("files", "readwrite");
      writing.objectStore("files").put(copies, new URL(input.dataset.then, location).pathname);
      writing.oncomplete = writing.onabort = go;
      input.value = "";
    };
  });
  list.addEventListener("click", ({ target }) => "forget" in target.dataset && show(""));
  try {
    list.innerHTML = sessionStorage.getItem(KEPT) ?? "";
  } catch {} // storage is turned off
})();
