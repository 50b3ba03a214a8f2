// The page around a notebook, with either front end: the loading message, the address, and the kernel's end.
const isLab = "voila" in document.body.dataset;
const config = () => JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");

// What follows a # reaches the kernel only after the page has loaded. Until then it shows another view.
// A notebook of the user's has an address to keep only if it opens an app, which then says so.
let isAwaited = isLab || Boolean(location.hash);
const ready = ".sessf-figure .curve, .sessf-block .sessf-notes, :is(.sessf-display, .sessf-status) .sessf-fault, .app-failure";
const reveal = () => {
  const sign = isLab ? "#rendered_cells:not([style*=none])" : isAwaited ? ".app-failure" : ready;
  if (!document.querySelector(sign)) return;
  document.getElementById("app-loading")?.remove();
  watch.disconnect();
};
const watch = new MutationObserver(reveal);
watch.observe(document.body, { childList: true, subtree: true });

// The address always gives the view on show, and the stock follows the visitor to the other apps.
let address = null;
let timer = null;
let ownHash = location.hash;
let isReturning = true;
const showAddress = () => {
  timer = null;
  if (isAwaited || !address?.view) return;
  if (location.hash !== ownHash) return; // a link has just been opened here, and the page will reload for it
  followStock(address.stock);
  const step = address.place ? `${address.place} ${address.stock.split("&")[0]}` : null;
  const isNew = step && history.state?.step && step !== history.state.step && !isReturning;
  history[isNew ? "pushState" : "replaceState"]({ step }, "", location.pathname + address.view);
  ownHash = location.hash;
  isReturning = false;
};
// Back and forward within a workspace need no new page.
addEventListener("popstate", ({ state }) => {
  if (!state?.step || !address?.place) return;
  clearTimeout(timer);
  [timer, ownHash, isReturning] = [null, location.hash, true];
  document.dispatchEvent(new CustomEvent("sessf-moved", { detail: location.hash || location.search }));
});
document.addEventListener("sessf-address", ({ detail }) => {
  address = detail;
  timer ??= setTimeout(showAddress, 120); // browsers refuse an address for every step of a drag
});
document.addEventListener("sessf-opened", () => {
  isAwaited = false;
  showAddress();
  reveal();
});
document.addEventListener("sessf-unkept", () => (document.getElementById("app-unkept").hidden = false));
addEventListener("hashchange", () => location.hash === ownHash || (isLab && isAwaited) || location.reload());
document.getElementById("app-reload").onclick = () => (location.reload(), false);

// The kernel ends with the page.
addEventListener("pagehide", () => {
  const { baseUrl, kernelId } = config();
  const form = new FormData();
  form.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
  if (kernelId) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
});
addEventListener("pageshow", (event) => event.persisted && location.reload());

// Without its kernel, a page would go on showing an answer that no longer follows the controls.
const showLost = (isLost) => (document.getElementById("app-lost").hidden = !isLost);

// Asking also keeps the kernel while a slow page is still loading.
setInterval(async () => {
  const { baseUrl, kernelId } = config();
  if (!kernelId) return;
  const isAlive = Boolean((await fetch(`${baseUrl}api/kernels/${kernelId}`).catch(() => null))?.ok);
  if (isLab || !isAlive) showLost(!isAlive);
  document.dispatchEvent(new CustomEvent("sessf-pulse", { detail: isAlive }));
}, 5000);

// Voila calls this while a cell is slow, to keep a proxy from closing the page.
window.voila_heartbeat = () => {};

// anywidget gives up on a widget for good if its script takes two seconds to start, as on a slow or busy device.
const timeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = (milliseconds) => timeout(100 * milliseconds);
