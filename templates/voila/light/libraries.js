// The widget libraries' own builds, which are AMD modules made for the classic notebook. This is all that they need of it.
const definitions = new Map();
const definition = (name) => {
  if (!definitions.has(name)) {
    const pending = {};
    pending.promise = new Promise((resolve, reject) => Object.assign(pending, { resolve, reject }));
    definitions.set(name, pending);
  }
  return definitions.get(name);
};

/** The exports of a widget's module. ipywidgets' own come as one. */
const library = (name) => definition(name.startsWith("@jupyter-widgets/") ? "ipywidgets" : name).promise;

const ignore = () => {};
window.Jupyter = { version: "6.5.0", notebook: { container: { on: ignore } } };
const outputs = { OutputArea: { prototype: { register_mime_type: ignore } } };
window.requirejs = (names, use) => names.includes("notebook/js/outputarea") && use(Jupyter, { on: ignore }, outputs);
requirejs.config = ignore;
window.define = (needs, make) => {
  const { src, dataset } = document.currentScript;
  const made = Promise.all(needs.map((name) => (name === "module" ? { uri: src } : library(name)))).then(async (given) => {
    const exports = make(...given);
    await exports.load_ipython_extension?.(); // which adds its style sheets
    return exports;
  });
  definition(dataset.library).resolve(made);
};
addEventListener("error", ({ target }) => target.dataset?.library && definition(target.dataset.library).reject(Error(`${target.src} did not load`)), true);
