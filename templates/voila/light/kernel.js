// The page's line to its kernel: Jupyter's messages and comms, in the server's binary websocket protocol.
const PROTOCOL = "v1.kernel.websocket.jupyter.org";
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** A count of offsets, the offsets, and then the parts between them. Each number takes eight bytes. */
function pack(texts, buffers) {
  const bytes = (data) => (ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data));
  const parts = [...texts.map((text) => encoder.encode(text)), ...buffers.map(bytes)];
  const offsets = [8 * (parts.length + 2)];
  for (const part of parts) offsets.push(offsets.at(-1) + part.length);
  const frame = new Uint8Array(offsets.at(-1));
  [offsets.length, ...offsets].forEach((number, i) => new DataView(frame.buffer).setUint32(8 * i, number, true));
  parts.forEach((part, i) => frame.set(part, offsets[i]));
  return frame;
}

function unpack(frame) {
  const number = (i) => new DataView(frame).getUint32(8 * i, true);
  const parts = Array.from({ length: number(0) - 1 }, (_, i) => frame.slice(number(i + 1), number(i + 2)));
  const [header, parent_header, metadata, content] = parts.slice(1, 5).map((part) => JSON.parse(decoder.decode(part)));
  return { header, parent_header, metadata, content, buffers: parts.slice(5).map((part) => new DataView(part)) };
}

/** It announces "open" and "close" for each connection, and "comm" with each message of a comm. */
class Kernel extends EventTarget {
  #session = randomId();
  #socket = null;
  #unsent = [];
  /** For each message that the kernel has yet to finish with, who wants to know when it has. */
  #awaited = new Map();

  constructor(address) {
    super();
    this.address = address;
    this.#connect();
  }

  /** A connection that has silently died can seem open for minutes. */
  disconnect() {
    this.#socket.onmessage = this.#socket.onopen = this.#socket.onclose = null;
    this.#socket.close();
  }

  /** Try again after a lost connection. The server keeps what the kernel said meanwhile. */
  reconnect() {
    if (this.#socket.readyState > WebSocket.OPEN) this.#connect();
  }

  send(msg_type, content, { metadata = {}, buffers = [], onStatus } = {}) {
    const header = { msg_id: randomId(), msg_type, session: this.#session, username: "", date: new Date().toISOString(), version: "5.3" };
    const frame = pack(["shell", ...[header, {}, metadata, content].map((part) => JSON.stringify(part))], buffers);
    this.#unsent.push(() => {
      if (onStatus) this.#awaited.set(header.msg_id, onStatus);
      this.#socket.send(frame);
    });
    if (this.#socket.readyState === WebSocket.OPEN) this.#flush();
    return header.msg_id;
  }

  #flush() {
    for (const send of this.#unsent.splice(0)) send();
  }

  #connect() {
    const url = new URL(`${this.address}/channels?session_id=${this.#session}`, location.href.replace(/^http/, "ws"));
    this.#socket = Object.assign(new WebSocket(url, PROTOCOL), { binaryType: "arraybuffer" });
    this.#socket.onmessage = ({ data }) => this.#received(unpack(data));
    this.#socket.onopen = () => {
      // A widget sends nothing more until its last change is answered, which one that was cut off never is.
      for (const id of [...this.#awaited.keys()]) this.#finished(id);
      this.#flush();
      this.dispatchEvent(new Event("open"));
    };
    this.#socket.onclose = () => this.dispatchEvent(new Event("close"));
  }

  #finished(id) {
    const onStatus = this.#awaited.get(id);
    this.#awaited.delete(id);
    onStatus?.({ content: { execution_state: "idle" } });
  }

  #received(message) {
    if (message.header.msg_type.startsWith("comm_")) this.dispatchEvent(new CustomEvent("comm", { detail: message }));
    else if (message.content.execution_state === "idle") this.#finished(message.parent_header.msg_id);
  }
}
