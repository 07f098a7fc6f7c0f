import type { Item, Kind } from "../../config/item.ts";
import type { Control, ControlHost } from "../control.ts";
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

const CONTROLS: Readonly<Record<Kind, new (item: Item, host: ControlHost) => Control>> = {
  button: Button,
  toggle: Toggle,
  choice: Choice,
  text: TextField,
  number: NumberField,
  list: List,
  menu: MenuButton,
  drop: DropTarget,
  label: Label,
  separator: Separator,
};

export function createControl(item: Item, host: ControlHost): Control {
  return new CONTROLS[item.kind](item, host);
}
