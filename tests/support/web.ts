import { onHost } from "./far.ts";
import { labels, until } from "./scenario.ts";

const FAKE_OPENER = '#!/bin/sh\nprintf "%s\\n" "$@" >>"$HOME/opened"\n';

export const onWeb = (name, body, options = {}) =>
  onHost(name, options, (context) => useWeb(context, body));

/** Gives the body an xdg-open that only takes notes, and servers that end with it. */
export async function useWeb(context, body) {
  const { desk, editor, emacs, robot } = context;
  using opened = new DisposableStack();
  desk.write("bin/xdg-open", FAKE_OPENER, 0o755);
  const keep = (socket) => opened.adopt(socket, () => socket[Symbol.dispose]());
  const web = {
    ...context,
    opened: () => desk.has("opened") ? desk.read("opened").trim().split("\n") : [],
    /** Runs the Lisp for a key, and gives its error or null. */
    async byKey(lisp) {
      await emacs.eval(`(setq outcome 'none)
          (global-set-key [f6] (lambda () (interactive)
            (setq outcome (condition-case failure (ignore ${lisp}) (error (cadr failure)))))) t`);
      await until(() => (robot.focus(window), robot.focused()), window);
      robot.keys("F6");
      await emacs.until("(not (eq outcome 'none))");
      return emacs.eval("outcome");
    },
    /** A notice takes no click in its first moments. */
    async choose(label) {
      const button = await editor.item(label);
      await until(async () => {
        if (!(await labels(editor)).includes(label)) return true;
        robot.click(button);
      });
    },
    /** Serves each connection with `serve`, and gives the port. */
    listen(serve, hostname = "127.0.0.1") {
      const listener = keep(Deno.listen({ hostname, port: 0 }));
      (async () => {
        for await (const connection of listener) serve(keep(connection)).catch(() => {});
      })().catch(() => {});
      return listener.addr.port;
    },
    connect: async (port, hostname = "127.0.0.1") => keep(await Deno.connect({ hostname, port })),
    /** Gives the port's number on this side. */
    async forward(port) {
      await web.byKey(`(ebuttons-forward-port ${port})`);
      await web.choose("Forward port");
      const route = new RegExp(`Forwarded from .* ${port} at localhost:(\\d+)`);
      return Number(route.exec(await until(() => editor.ctl("messages"), route))[1]);
    },
  };
  const window = await editor.window();
  await body(web);
}

export async function writeAll(connection, bytes) {
  for (let at = 0; at < bytes.length;) at += await connection.write(bytes.subarray(at));
}

/** Reads to the end, and leaves the connection open. */
export async function readAll(connection) {
  const chunks = [];
  const chunk = new Uint8Array(1 << 16);
  for (let count; (count = await connection.read(chunk)) !== null;) {
    chunks.push(chunk.slice(0, count));
  }
  return new Blob(chunks).bytes();
}

export const saying = (text) => async (connection) => {
  await writeAll(connection, new TextEncoder().encode(text));
  connection.close();
};

export const textFrom = async (connection) => new TextDecoder().decode(await readAll(connection));
