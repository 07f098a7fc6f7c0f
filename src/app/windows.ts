// All that is reached from here is loaded while Emacs starts.

export { Appearance } from "../window/appearance.ts";
export { EditorWindow } from "../window/editor-window.ts";
export { PanelWindow } from "../window/panel-window.ts";
export { Siblings } from "../window/siblings.ts";
export { App } from "./app.ts";
