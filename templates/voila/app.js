// The page around a panel: the loading message, the address, and the kernel's end.
(() => {
  document.documentElement.lang = "en-AU";
  const config = () => JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");

  const ready = ".sessf-figure .curve, .sessf-display .sessf-fault, [data-mime-type*='stderr']";
  const watch = new MutationObserver(() => {
    if (!document.querySelector(ready)) return;
    document.getElementById("app-loading").remove();
    watch.disconnect();
  });
  watch.observe(document.body, { childList: true, subtree: true });

  // The chosen stock stays in the address, and follows the visitor to the other apps.
  let opened = null;
  document.addEventListener("sessf-stock", ({ detail: stock }) => {
    const query = stock ? `?${new URLSearchParams({ stock })}` : "";
    for (const link of document.querySelectorAll(".site-top a[href*='.ipynb']")) link.search = query;
    if (opened !== null) history.replaceState(null, "", location.pathname + query);
    opened = stock;
  });

  // Voila stops the kernel on `beforeunload`, which tablets and closed tabs do not always send.
  addEventListener("pagehide", () => {
    const { baseUrl, kernelId } = config();
    const form = new FormData();
    form.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
    if (kernelId) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
  });
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // Without its kernel, a page would go on showing an answer that no longer follows the controls.
  setInterval(async () => {
    const { baseUrl, kernelId } = config();
    if (!kernelId || document.hidden) return;
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}`).catch(() => null);
    document.getElementById("app-lost").hidden = Boolean(reply?.ok);
  }, 5000);
})();
