// The build makes one file of all that is reached from here, which is loaded while Emacs starts.

export { Appearance } from "./appearance.ts";
export { EditorWindow } from "./editor-window.ts";
export { runPanel } from "./panel-window.ts";
