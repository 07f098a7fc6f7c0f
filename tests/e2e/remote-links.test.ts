import { assert, clipboard, labels, says, until } from "../support/scenario.ts";
import { onWeb, saying, textFrom } from "../support/web.ts";

const browse = (url) => `(browse-url ${JSON.stringify(url)})`;
/** As a host would send it that has no use for our Lisp. */
const forged = (type, rest) =>
  `(let ((refusal (plist-get (ebuttons-link-ask (ebuttons-link-of) "${type}" ${rest}) :error)))
     (when refusal (error "%s" refusal)))`;
const forgedLink = (lisp) => forged("open-link", `:url ${lisp}`);
const isAsking = async (editor) => (await labels(editor)).includes("Cancel");

onWeb("a link is opened or copied here once the user agrees", async (web) => {
  const { desk, editor, emacs, byKey, choose, opened } = web;
  const url = "https://example.org/a?b=$(c)&d=e#f";
  assert.equal(await byKey(browse(url)), null);
  await until(() => labels(editor), /far asks to open a link in your browser/);
  await editor.item(url);
  await choose("Cancel");
  await byKey(browse("http://example.org/copied"));
  await choose("Copy link");
  await until(() => clipboard(desk), "http://example.org/copied");
  await emacs.eval(`(insert "[[${url}][Org's]]") (org-mode) (goto-char 3) t`);
  await byKey("(org-open-at-point)");
  await choose("Open link");
  await until(opened, [url]);
  desk.write("bin/xdg-open", "#!/bin/sh\nexit 3\n", 0o755);
  await byKey(browse(url));
  await choose("Open link");
  await says(editor, /The link is not opened: xdg-open ended with status 3/);
});

onWeb("a browser function of the user's is left alone", async ({ editor, emacs, byKey }) => {
  await emacs.eval("(setq browse-url-browser-function (lambda (url &rest _) (insert url))) t");
  await byKey(browse("https://example.org/"));
  await editor.text("https://example.org/");
  assert.equal(await isAsking(editor), false);
});

onWeb("told to stop asking, the window opens one link for a key, and no port", async (web) => {
  const { editor, byKey, choose, opened, listen } = web;
  const [one, two, three] = [1, 2, 3].map((page) => `https://example.org/${page}`);
  await byKey(browse(one));
  await choose("Always open");
  await until(opened, [one]);
  await byKey(`(progn ${browse(two)} ${browse(three)})`);
  await editor.item(three);
  await choose("Cancel");
  await byKey(browse(`http://localhost:${listen(saying(""))}/`));
  await choose("Cancel");
  await until(opened, [one, two]);
  assert.doesNotMatch(await editor.ctl("messages"), /Forwarded/);
});

onWeb("a link to the host's loopback leads to the host, however it is spelt", async (web) => {
  const { byKey, choose, opened, listen, connect } = web;
  const port = listen(saying("far"));
  const names = ["localhost", "0.0.0.0", "2130706433", "[::1]", "[::ffff:127.0.0.1]"];
  for (const [index, name] of names.entries()) {
    await byKey(browse(`http://${name}:${port}/page?a=1`));
    await choose("Open link");
    await until(() => opened().length, index + 1);
  }
  const near = Number(new URL(opened()[0]).port);
  assert.notEqual(near, port, "both ends share one loopback, so the number is taken");
  const wanted = names.map((_, index) => index === 0 ? "localhost" : "127.0.0.1");
  assert.deepEqual(opened(), wanted.map((name) => `http://${name}:${near}/page?a=1`));
  assert.equal(await textFrom(await connect(near)), "far");
});

onWeb("a host opens nothing but web addresses, and cannot disguise one", async (web) => {
  const { editor, byKey, choose, opened } = web;
  for (const url of ["file:///etc/passwd", "javascript:alert(1)", "--help", "ssh://a", "http:"]) {
    assert.match(await byKey(forgedLink(`"${url}"`)), /^Only http and https/, url);
  }
  assert.match(
    await byKey(forgedLink('(concat "https://example.org/" (make-string 5000 ?x))')),
    /too long to be shown/,
  );
  const tail = "W".repeat(3000);
  await byKey(forgedLink(`"https://bank.example@\\u0430.example/\\u202egpj\\n\\e.exe${tail}"`));
  const shown = `https://bank.example@xn--80a.example/%E2%80%AEgpj%1B.exe${tail}`;
  await editor.item("Site: xn--80a.example");
  const [{ height: oneLine }, { height }] = [await editor.item("Cancel"), await editor.item(shown)];
  assert.ok(height > 30 * oneLine, "no line of it is left out");
  await choose("Open link");
  await until(opened, [shown]);
});

onWeb("a host cannot ask unprompted, stack notices, or have typing accept one", async (web) => {
  const { editor, emacs, robot, byKey, choose, opened } = web;
  const [link, port] = [browse("https://example.org/"), "(ebuttons-forward-port 8080)"];
  for (const wish of [link, port, "(ebuttons-list-ports)"]) {
    await assert.rejects(emacs.eval(wish), /did not follow a key or a click/);
  }
  assert.match(await byKey(`(progn ${link} ${port})`), /still asking/);
  await byKey("(ebuttons-focus-panel)");
  robot.keys("C-g");
  await byKey("(progn (erase-buffer) (fundamental-mode) (local-set-key [9] 'self-insert-command))");
  robot.keys("o a Tab space b Return");
  await editor.text("oa\t b\n");
  await choose("Cancel");
  await assert.rejects(emacs.eval(link), /did not follow a new key or click/);
  await emacs.eval('(ebuttons-download "~/.emacs") t');
  await says(editor, /"download" from far is refused: it did not follow a new key or click/);
  for (const number of [0, -1, 65536]) {
    assert.match(await byKey(forged("forward-port", `:port ${number}`)), /from 1 to 65535/);
  }
  await byKey(link);
  robot.keys("C-F9 o Return");
  await until(() => isAsking(editor), false);
  assert.deepEqual(opened(), []);
  await byKey(link);
  robot.keys("C-F9 Tab Return");
  await until(opened, ["https://example.org/"]);
});
