// The light front end's start: it joins the kernel once the cells have run, and again after a lost connection.
const failed = (error) => (showLost(true), reportError(error));
let kernel = null;
document.addEventListener("sessf-executed", () => {
  const { baseUrl, kernelId } = config();
  kernel = new Kernel(`${baseUrl}api/kernels/${kernelId}`);
  const manager = new WidgetManager(kernel, failed);
  const places = [...document.querySelectorAll("[data-widget]")];
  kernel.addEventListener("close", () => showLost(true));
  kernel.addEventListener("open", async () => {
    await manager.restore();
    showLost(false);
    for (const place of places.splice(0)) manager.show(place.dataset.widget, place).catch(failed);
  });
});
Promise.all(["ipywidgets", "bqplot", "bqscales", "anywidget"].map(library)).catch(failed);
document.addEventListener("sessf-pulse", ({ detail: isAlive }) => (isAlive ? kernel?.reconnect() : kernel?.disconnect()));
