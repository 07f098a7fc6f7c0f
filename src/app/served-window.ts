import type { ServedWindow } from "../plugins/supervisor/served-window.ts";
import type { TopWindow } from "../window/panel/window-list.ts";

const made = new WeakMap<TopWindow, ServedWindow>();

/** The window as plugins use it. It is the same object each time. */
export function servedWindow(window: TopWindow): ServedWindow {
  const served = made.get(window) ?? serve(window);
  made.set(window, served);
  return served;
}

function serve(window: TopWindow): ServedWindow {
  const { side } = window;
  const { link, dialogs, footer, input } = side;
  return {
    link,
    host: window.host,
    inputCount: () => input.count,
    run: (command) => side.run({ type: "emacs", command }),
    bell: () => window.bell(),
    startWork: (label) => footer.startWork(label),
    awaitKey: (receive) => input.awaitKey(receive, (held) => window.holdKeyboard?.(held)),
    notice(text, buttons, answer, takesKeyboard) {
      const dialog = dialogs.notice(text, buttons, answer, takesKeyboard);
      return () => dialogs.close(dialog);
    },
    openForm(form, responded, takesKeyboard) {
      const dialog = dialogs.open(form, responded, takesKeyboard);
      return { view: dialog.view, close: () => dialogs.close(dialog) };
    },
  };
}
