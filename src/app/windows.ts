// All that is reached from here is loaded while Emacs starts.

export { Appearance } from "../window/common/appearance.ts";
export { EditorWindow } from "../window/editor/editor-window.ts";
export { PanelWindow } from "../window/panel/panel-window.ts";
export { Siblings } from "../window/editor/siblings.ts";
export { App } from "./app.ts";
