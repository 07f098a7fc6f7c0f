import type { ItemOf } from "../../config/item.ts";
import type { Kind } from "../../config/kinds.ts";
import type { Control, ControlContext } from "../control.ts";
import { Button } from "./button.ts";
import { Choice } from "./choice.ts";
import { DropTarget } from "./drop.ts";
import { Label } from "./label.ts";
import { List } from "./list.ts";
import { MenuButton } from "./menu-button.ts";
import { NumberField } from "./number-field.ts";
import { Separator } from "./separator.ts";
import { TextField } from "./text-field.ts";
import { Toggle } from "./toggle.ts";
import { Toolbar } from "./toolbar.ts";

type ControlClass<K extends Kind> = new (
  item: ItemOf<K>,
  context: ControlContext,
  repaint: () => void,
) => Control;

const CONTROLS: { readonly [K in Kind]: ControlClass<K> } = {
  button: Button,
  toggle: Toggle,
  choice: Choice,
  text: TextField,
  number: NumberField,
  list: List,
  tree: List,
  menu: MenuButton,
  drop: DropTarget,
  label: Label,
  separator: Separator,
  toolbar: Toolbar,
};

export function createControl<K extends Kind>(
  item: ItemOf<K>,
  context: ControlContext,
  repaint: () => void,
): Control {
  return new CONTROLS[item.kind](item, context, repaint);
}
