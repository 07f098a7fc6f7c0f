import type { Settings } from "../config/settings.ts";
import type { Encoder } from "../input/encoder.ts";
import { OemacsEncoder } from "../input/oemacs.ts";
import { xtermEncoder, type XtermModes } from "../input/xterm.ts";

/** What follows from `protocol` under `[keyboard]`. Nothing else looks at that setting's value. */
export interface Protocol {
  /** Whether Emacs gets our Lisp, and so has a link. Otherwise it takes the terminal for an xterm. */
  readonly hasLisp: boolean;
  /** Whether keys and clicks go to that Lisp as events, while Emacs is reading the terminal. */
  readonly hasEvents: boolean;
  /** Spells the input that does not go as events. */
  encoder(modes: () => XtermModes): Encoder;
}

const PROTOCOLS: Record<Settings["keyboard"]["protocol"], Protocol> = {
  native: { hasLisp: true, hasEvents: true, encoder: xtermEncoder },
  oemacs: { hasLisp: true, hasEvents: false, encoder: () => new OemacsEncoder() },
  xterm: { hasLisp: false, hasEvents: false, encoder: xtermEncoder },
};

export const protocolOf = ({ keyboard }: Pick<Settings, "keyboard">): Protocol =>
  PROTOCOLS[keyboard.protocol];
