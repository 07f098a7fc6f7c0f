import type { Events } from "ebuttons";
import {
  anyRecord,
  data,
  digestOf,
  type Fields,
  flag,
  integer,
  keyOf,
  list,
  type MessageOf,
  nullable,
  optional,
  record,
  type Shape,
  text,
  type TypeOf,
} from "../base/shape.ts";
import { VERSION } from "../base/version.ts";

// A plugin's process and ebuttons exchange lines of JSON over two pipes of their own, so that
// whatever the plugin prints stays apart from them. Every message is declared here.

export const FROM_EBUTTONS_FD = 3;
export const TO_EBUTTONS_FD = 4;

/** A value from the plugin's author. The supervisor validates it later, with a clearer error. */
const unchecked = optional(data);
const nothing = record({});
const formField = { form: integer, field: text, index: unchecked };

const SERVICE_TABLE = {
  call: {
    details: record({ name: text, arguments: list(data), buffer: optional(text) }),
    result: data,
  },
  eval: { details: record({ source: text, buffer: optional(text) }), result: data },
  run: { details: record({ command: text, value: optional(data) }), result: nothing },
  host: { details: nothing, result: nullable(text) },
  exec: {
    details: record({ argv: unchecked, options: unchecked }),
    result: record({ status: integer, stdout: text, stderr: text }),
  },
  /** `changed` messages follow, with the number that the plugin has given the watch. */
  watch: { details: record({ watch: integer, folder: unchecked }), result: nothing },
  unwatch: { details: record({ watch: integer }), result: nothing },

  bell: { details: nothing, result: nothing },
  "read-key": { details: nothing, result: text },
  notice: { details: record({ text, buttons: unchecked }), result: nullable(text) },

  /** The plugin numbers its forms, so that it can use one without waiting for it to open. */
  "form-open": { details: record({ form: integer, definition: unchecked }), result: nothing },
  "form-run": {
    details: record({ ...formField, bell: flag, keys: unchecked }),
    result: record({
      values: anyRecord,
      response: text,
      cancelled: flag,
      field: nullable(text),
      index: integer,
    }),
  },
  "form-get": { details: record(formField), result: data },
  "form-set": { details: record({ ...formField, value: optional(data) }), result: nothing },
  "form-focus": { details: record(formField), result: nothing },
  "form-mark": { details: record({ ...formField, reason: optional(text) }), result: nothing },
  "form-close": { details: record({ form: integer }), result: nothing },
};

export type Service = keyof typeof SERVICE_TABLE;
export type DetailsOf<Name extends Service> = TypeOf<typeof SERVICE_TABLE[Name]["details"]>;
export type ResultOf<Name extends Service> = TypeOf<typeof SERVICE_TABLE[Name]["result"]>;

/** What a plugin can ask for: the `details` of its `request`, and the `value` of the `reply`. */
export const SERVICES: {
  readonly [Name in Service]: { details: Shape<DetailsOf<Name>>; result: Shape<ResultOf<Name>> };
} = SERVICE_TABLE;

export type EventName = keyof Events;
export type { Events };

const buffer = record({
  buffer: text,
  file: nullable(text),
  directory: nullable(text),
  mode: text,
});

/** The `details` of each `event`. */
export const EVENTS: { readonly [Name in EventName]: Shape<Events[Name]> } = {
  buffer,
  mode: buffer,
  saved: buffer,
  focus: record({ focused: flag }),
  numlock: record({ on: flag }),
};

/** `at` is the file and line of the plugin's call, for the error if it is refused. */
export const FROM_PLUGIN = {
  /** Comes first, and has this form in every release. */
  hello: { version: text },
  loaded: {},
  pong: {},

  item: { ref: integer, table: anyRecord, at: text },
  value: { ref: integer, value: optional(data) },
  remove: { ref: integer },
  remap: { key: unchecked, to: unchecked, handler: optional(integer), at: text },
  subscribe: { event: keyOf(EVENTS) },

  /** If a handler is running, `step` numbers that run of it, and `call` is what began it. */
  request: {
    id: integer,
    service: keyOf(SERVICES),
    details: data,
    step: optional(integer),
    call: optional(integer),
  },
  /** The handler of a `call` has finished. */
  return: { id: integer, value: optional(data) },
  message: { text },
  error: { text, fatal: flag },
} satisfies Record<string, Fields>;

export const TO_PLUGIN = {
  call: { id: integer, handler: integer, value: data, wantsValue: flag },
  reply: { id: integer, value: optional(data), error: optional(text) },
  /** A replay tells a new subscriber how things stand. */
  event: { event: keyOf(EVENTS), details: data, isReplay: flag },
  changed: { watch: integer },
  ping: {},
  unload: {},
} satisfies Record<string, Fields>;

export type FromPlugin = MessageOf<typeof FROM_PLUGIN>;
export type ToPlugin = MessageOf<typeof TO_PLUGIN>;

/** Compared in the greeting, since the binary may have been upgraded while ebuttons ran. */
export function pluginVersion(): string {
  return `${VERSION}+${digestOf(FROM_PLUGIN, TO_PLUGIN, SERVICES, { EVENTS })}`;
}
