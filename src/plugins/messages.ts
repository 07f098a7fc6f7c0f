import type { Data, DataRecord } from "../base/data.ts";

// A plugin's process and ebuttons exchange lines of JSON over two pipes of their own, so that
// whatever the plugin prints stays apart from them.

/** The first argument with which ebuttons runs itself as a plugin's process. */
export const GUEST_COMMAND = "--run-plugin";
export const FROM_EBUTTONS_FD = 3;
export const TO_EBUTTONS_FD = 4;

/** `at` is the file and line of the call, for the error if the message is refused. */
export type FromPlugin =
  | { readonly type: "item"; readonly ref: number; readonly table: DataRecord; readonly at: string }
  | { readonly type: "value"; readonly ref: number; readonly value: Data }
  | { readonly type: "remove"; readonly ref: number }
  | {
    readonly type: "remap";
    readonly key: string;
    readonly to?: Data;
    readonly handler?: number;
    readonly at: string;
  }
  | { readonly type: "subscribe"; readonly event: string }
  | {
    readonly type: "request";
    readonly id: number;
    readonly service: string;
    readonly details: DataRecord;
  }
  | { readonly type: "return"; readonly id: number; readonly value?: Data }
  | { readonly type: "message"; readonly text: string }
  | { readonly type: "error"; readonly text: string; readonly fatal?: boolean }
  | { readonly type: "loaded" }
  | { readonly type: "pong" };

export type ToPlugin =
  | {
    readonly type: "call";
    readonly id: number;
    readonly handler: number;
    readonly value?: Data;
    readonly wantsValue: boolean;
  }
  | { readonly type: "reply"; readonly id: number; readonly value?: Data; readonly error?: string }
  /** A replay tells a new subscriber how things stand. */
  | {
    readonly type: "event";
    readonly event: string;
    readonly details: DataRecord;
    readonly isReplay?: boolean;
  }
  | { readonly type: "ping" }
  | { readonly type: "unload" };
