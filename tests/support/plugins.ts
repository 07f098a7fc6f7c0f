export const FOLDER = ".config/ebuttons";

/** Options for an editor with these plugins, each given as the body of its default export. */
export function withPlugins(bodies, more = {}) {
  const files = Object.entries(bodies).map((
    [name, body],
  ) => [`${FOLDER}/${name}`, `export default async function (eb) {\n${body}\n}`]);
  const config = `plugins = ${
    JSON.stringify(Object.keys(bodies).map((name) => `./${name}`))
  }\n[[button]]\nlabel = "Own"\ncommand = "ignore"`;
  return { config, files: { ...Object.fromEntries(files), ...more } };
}

/** Visits a file through TRAMP, by a method that only starts a shell on this machine. */
export async function visitThroughTramp(emacs, path) {
  await emacs.eval(`(require 'tramp)
    (setq tramp-allow-unsafe-temporary-files t)
    (add-to-list 'tramp-methods '("shell" (tramp-login-program "sh") (tramp-login-args (("-i")))
                                  (tramp-remote-shell "/bin/sh") (tramp-remote-shell-args ("-c"))))
    (run-at-time 0 nil #'find-file (concat "/shell:localhost:" ${JSON.stringify(path)})) t`);
  await emacs.until('(file-remote-p (or buffer-file-name ""))', "/shell:localhost:");
}
