/** Byte offsets into the XEvent union, by the structure that they belong to. */
export const AT = {
  any: { type: 0, serial: 8, window: 32 },
  /** Key, button, motion and crossing events start alike. */
  input: { time: 56, x: 64, y: 68, state: 80, detail: 84 },
  crossing: { mode: 80, detail: 84, focus: 92 },
  focus: { mode: 40, detail: 44 },
  expose: { x: 40, y: 44, width: 48, height: 52 },
  configure: { width: 56, height: 60 },
  property: { atom: 40, time: 48, state: 56 },
  selectionClear: { selection: 40 },
  selectionRequest: { requestor: 40, selection: 48, target: 56, property: 64, time: 72 },
  selection: { selection: 40, target: 48, property: 56, time: 64 },
  client: { messageType: 40, format: 48, data: 56 },
  error: { serial: 24, code: 32, request: 33 },
} as const;

export class XEvent {
  readonly bytes = new Uint8Array(192);
  readonly #words = new Int32Array(this.bytes.buffer);

  get type(): number {
    return this.#words[0];
  }

  get window(): number {
    return this.id(AT.any.window);
  }

  /** The last of our requests that the server had taken up when this happened. */
  get serial(): bigint {
    return new DataView(this.bytes.buffer).getBigUint64(AT.any.serial, true);
  }

  int(offset: number): number {
    return this.#words[offset >> 2];
  }

  /** A `long` that holds an XID, an atom or a time, none of which exceeds 32 bits. */
  id(offset: number): number {
    return this.#words[offset >> 2] >>> 0;
  }

  set(offset: number, value: number): this {
    this.#words[offset >> 2] = value;
    return this;
  }
}
