import type * as Api from "ebuttons";

const ACTING = ["command", "keys", "confirm", "key"] as const;
const VALUED = ["value", "initial"] as const;
const LISTING = ["items", "clicks", "lines", "empty"] as const;
const HEADING = ["folded", "layout"] as const;

type ApiKind = NonNullable<Api.Item["kind"]>;

/** A kind must agree with what plugins/ebuttons.d.ts tells plugins of it. */
interface Declaration<K extends ApiKind> {
  /** The keys of a `[[button]]` that it takes, besides those that all kinds do. */
  readonly keys: readonly (keyof (Api.Item & { kind: K }))[];
  readonly inMenus: boolean;
  readonly inForms: K extends Api.FormField["kind"] ? true : false;
}

/** Each kind of item. The `Item` union, validation, the schema and the manual all follow this. */
export const KINDS = {
  button: { keys: [...ACTING, "form", "auto_repeat"], inMenus: true, inForms: false },
  toggle: { keys: [...ACTING, ...VALUED], inMenus: true, inForms: true },
  choice: { keys: [...ACTING, ...VALUED, "items", "multiple"], inMenus: false, inForms: true },
  text: { keys: [...ACTING, ...VALUED, "lines"], inMenus: false, inForms: true },
  number: { keys: [...ACTING, ...VALUED, "min", "max", "step"], inMenus: false, inForms: true },
  list: { keys: [...ACTING, ...VALUED, ...LISTING], inMenus: false, inForms: true },
  tree: { keys: [...ACTING, ...VALUED, ...LISTING, "directory"], inMenus: false, inForms: false },
  menu: { keys: [...ACTING, "items", "directory"], inMenus: true, inForms: false },
  drop: { keys: ACTING, inMenus: false, inForms: false },
  label: { keys: [...VALUED, "lines"], inMenus: true, inForms: true },
  separator: { keys: HEADING, inMenus: true, inForms: true },
  toolbar: { keys: HEADING, inMenus: false, inForms: false },
} as const satisfies { [K in ApiKind]: Declaration<K> };

type Declared = typeof KINDS;

export type Kind = keyof Declared;

/** The keys that only some kinds take. */
export type OwnKey<K extends Kind = Kind> = Declared[K]["keys"][number];

export type KindWith<Key extends OwnKey> = { [K in Kind]: Key extends OwnKey<K> ? K : never }[Kind];

type KindWhere<Trait> = { [K in Kind]: Declared[K] extends Trait ? K : never }[Kind];

export type MenuKind = KindWhere<{ inMenus: true }>;
export type FormKind = KindWhere<{ inForms: true }>;

export function isKind(name: unknown): name is Kind {
  return typeof name === "string" && Object.hasOwn(KINDS, name);
}

export const ALL_KINDS = Object.keys(KINDS).filter(isKind);
export const MENU_KINDS = ALL_KINDS.filter((kind): kind is MenuKind => KINDS[kind].inMenus);
export const FORM_KINDS = ALL_KINDS.filter((kind): kind is FormKind => KINDS[kind].inForms);

export function hasOwnKey(kind: Kind, key: string): boolean {
  return KINDS[kind].keys.some((own) => own === key);
}

/** The kinds that a key means something for. */
export function kindsWith(key: string): readonly Kind[] {
  const owners = ALL_KINDS.filter((kind) => hasOwnKey(kind, key));
  return owners.length > 0 ? owners : ALL_KINDS;
}
