// What the code that reaches Emacs may use of a window, without knowing how windows are made.

/** A transfer as the footer shows it. */
export interface ShownTransfer {
  /** In bytes. */
  progress(done: number, total: number): void;
  end(): void;
}

interface Standing {
  readonly text: string;
  readonly isError: boolean;
  /** A message that has one cannot be dismissed. */
  readonly button?: { readonly label: string; run(): void };
}

/** The footer. */
export interface Notices {
  /** A passing message. */
  say(text: string, isError?: boolean): void;
  /** A passing message with a button. */
  offer(text: string, label: string, run: () => void): void;
  /**
   * After a second, shows `label`, such as "Copying big.iso to far", with its progress and a button
   * that ends it and calls `cancel`.
   */
  startTransfer(label: string, cancel: () => void): ShownTransfer;
  /** Standing messages, which replace the earlier ones on the topic. */
  post(topic: string, messages: readonly Standing[]): void;
  /** Shows that work is under way, until the result is called. */
  startWork(label: string): () => void;
  /** The same for work of which `owner` has one at a time. */
  setRunning(owner: object, label: string | undefined): void;
}

/** A notice that asks the user whether a host may do something on this machine. */
export interface HostQuestion {
  readonly title: string;
  /** In our own words, which name the host. */
  readonly text: string;
  /** What the host has chosen. Each is shown whole, with all that could mislead spelt out. */
  readonly details: readonly string[];
  /** `Cancel` is added. */
  readonly buttons: readonly string[];
}

export interface Choice {
  readonly text: string;
  readonly rows: readonly string[];
  /** `Cancel` is added. */
  readonly buttons: readonly string[];
}

/** What the user is doing on the display. */
export interface Desktop {
  /** When the user last pressed a key or a mouse button in a window of ours. */
  readonly inputAt: number;
  /** Whether a window of ours has the keyboard. */
  readonly hasKeyboard: boolean;
  readonly selections: {
    set(name: string, offer: { readonly text: Uint8Array }): void;
    holder(name: string): "self" | "other" | "none";
    getText(name: string, receive: (outcome: { readonly bytes?: Uint8Array }) => void): void;
  };
}
