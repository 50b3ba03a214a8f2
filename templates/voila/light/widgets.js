// The kernel's widgets on the page: a widget manager, as ipywidgets' IWidgetManager describes one.
class WidgetManager {
  #kernel;
  #onFault;
  #models = new Map();
  #comms = new Map();
  /** While every widget's state is on its way, the messages that must be applied after it. */
  #held = null;
  #control = null;
  #queue = Promise.resolve();
  #restored = null;

  /** `onFault` is told of a message that could not be applied, after which the page may be out of date. */
  constructor(kernel, onFault) {
    this.#kernel = kernel;
    this.#onFault = onFault;
    kernel.addEventListener("comm", ({ detail }) => this.#inTurn(() => this.#received(detail)));
  }

  /** Ask for every widget as it now is. It waits however long a busy server takes. */
  restore() {
    this.#inTurn(() => {
      this.#held ??= [];
      this.#control = randomId();
      this.#kernel.send("comm_open", { comm_id: this.#control, target_name: "jupyter.widget.control", data: {} }, { metadata: { version: "1.0.0" } });
      this.#kernel.send("comm_msg", { comm_id: this.#control, data: { method: "request_states" } });
    });
    return new Promise((resolve) => {
      const earlier = this.#restored;
      this.#restored = () => (earlier?.(), resolve());
    });
  }

  async show(id, place) {
    const { luminoWidget } = await this.create_view(await this.get_model(id));
    luminoWidget.constructor.attach(luminoWidget, place);
  }

  has_model(id) {
    return this.#models.has(id);
  }

  async get_model(id) {
    if (!this.has_model(id)) throw Error(`There is no widget ${id}`);
    return this.#models.get(id);
  }

  create_view(model, options = {}) {
    const id = randomId();
    const made = model.state_change.then(async () => {
      const View = (await library(model.get("_view_module")))[model.get("_view_name")];
      const view = new View({ model, options });
      view.listenTo(model, "destroy", view.remove);
      await view.render();
      view.once("remove", () => delete model.views?.[id]);
      return view;
    });
    model.state_change = made.catch(this.#onFault); // its updates wait for the view
    if (model.views) model.views[id] = made;
    return made;
  }

  callbacks() {
    return {};
  }

  async resolveUrl(url) {
    return url;
  }

  /** A label is only ever text. */
  inline_sanitize(text) {
    return Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
  }

  #inTurn(work) {
    this.#queue = this.#queue.then(work).catch(this.#onFault);
  }

  async #received(message) {
    const { comm_id: id, data } = message.content;
    if (id === this.#control) return this.#takeStates(data, message.buffers);
    if (this.#held) return this.#held.push(message);
    if (!this.#control) return; // the first states will include it
    if (message.header.msg_type !== "comm_open") return this.#comms.get(id)?.[message.header.msg_type]?.(message);
    if (this.has_model(id) || message.content.target_name !== "jupyter.widget") return;
    (await library("ipywidgets")).put_buffers(data.state, data.buffer_paths ?? [], message.buffers);
    await this.#add(id, data.state);
  }

  async #takeStates({ states, buffer_paths }, buffers) {
    (await library("ipywidgets")).put_buffers(states, buffer_paths, buffers);
    this.#kernel.send("comm_close", { comm_id: this.#control, data: {} });
    const take = ([id, { state }]) =>
      this.has_model(id) ? this.#comms.get(id)?.comm_msg({ content: { data: { method: "update", state } } }) : this.#add(id, state);
    await Promise.all(Object.entries(states).map(take));
    const held = this.#held;
    this.#held = null;
    for (const message of held) await this.#received(message);
    this.#restored();
  }

  /** It is known by its id at once, since the widgets that come with it can refer to it. */
  #add(id, state) {
    const handlers = {};
    const send = (data, callbacks, metadata, buffers) =>
      this.#kernel.send("comm_msg", { comm_id: id, data }, { metadata, buffers, onStatus: callbacks?.iopub?.status });
    const comm = {
      comm_id: id,
      target_name: "jupyter.widget",
      send,
      close: () => this.#kernel.send("comm_close", { comm_id: id, data: {} }),
      on_msg: (handler) => (handlers.comm_msg = handler),
      on_close: (handler) => (handlers.comm_close = handler),
    };
    const made = library(state._model_module).then(async ({ [state._model_name]: Model }) => {
      const model = new Model(await Model._deserialize_state(state, this), { widget_manager: this, model_id: id, comm });
      model.once("comm:close", () => [this.#models, this.#comms].forEach((known) => known.delete(id)));
      return model;
    });
    this.#models.set(id, made);
    this.#comms.set(id, handlers);
    return made;
  }
}
