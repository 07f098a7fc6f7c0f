// Connections that ssh shares, and what it forwards on them.

import { Relay } from "../../rig/relay.ts";
import { utf8 } from "../../src/base/bytes.ts";
import { breakAndMend, goesOnAfterBreak, JUMP, onHost, quit, withHost } from "../support/far.ts";
import { assert, says, until } from "../support/scenario.ts";

const shared = (persist, { server, client = "" } = {}) => ({
  server,
  client:
    `ControlMaster auto\nControlPath \${HOME}/shared-%n\nControlPersist ${persist}\n${client}`,
});

for (const persist of ["no", "10m"]) {
  const name = `with ControlPersist ${persist}, quitting spares the user's other sessions`;
  onHost(name, shared(persist, JUMP), async (context) => {
    const others = ["far", "gate"].map((host) => context.desk.spawn(["ssh", host, "cat"]));
    const echo = async (text) => {
      for (const other of others) {
        await other.write(text);
        await until(() => other.stdout.endsWith(text));
      }
    };
    await echo("before");
    await quit(context, context.editor);
    await echo("after");
  });
}

onHost(
  "dead shared connections bar neither the way back nor a new start",
  shared("10m", JUMP),
  async (context) => {
    await goesOnAfterBreak(context, context.editor, "goSilent");
    await goesOnAfterBreak(context, context.editor, "goSilent");
    await quit(context, context.editor);
    await quit(context, await context.far.start());
  },
);

function sparePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

async function greeting(port) {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port });
  const patience = setTimeout(() => connection.close(), 2000);
  const bytes = new Uint8Array(2);
  await connection.read(bytes).finally(() => clearTimeout(patience));
  return String.fromCharCode(...bytes);
}

for (
  const [title, kinds, more] of [
    ["of its own", ["LocalForward", "RemoteForward"], "ExitOnForwardFailure yes"],
    ["that is shared", ["LocalForward"], shared("10m").client],
  ]
) {
  withHost(`forwarded ports come back after a connection ${title} goes silent`, {
    server: "DisableForwarding no",
  }, async (c) => {
    const { desk, far } = c;
    const greeter = new Relay(() => ({
      input: new WritableStream(),
      output: new ReadableStream({ start: (stream) => stream.enqueue(utf8("hi")) }),
    }));
    const ports = kinds.map(sparePort);
    const lines = kinds.map((kind, at) =>
      `${kind} 127.0.0.1:${ports[at]} 127.0.0.1:${greeter.port}`
    );
    desk.write("ssh_config", [...lines, more, desk.read("ssh_config")].join("\n"));
    try {
      const editor = await far.start();
      for (const port of ports) await until(() => greeting(port), "hi");
      await goesOnAfterBreak(c, editor, "goSilent");
      for (const port of ports) await until(() => greeting(port), "hi");
      assert.equal(c.relay.connections, 2);
    } finally {
      greeter.close();
    }
  });
}

withHost(
  "a forwarded port that is taken is reported",
  { server: "DisableForwarding no" },
  async (c) => {
    const { desk, far, relay } = c;
    desk.write(
      "ssh_config",
      `LocalForward 127.0.0.1:${relay.port} 127.0.0.1:1\n${desk.read("ssh_config")}`,
    );
    const editor = await far.start();
    await says(editor, new RegExp(`ssh: .*cannot listen to port: ${relay.port}`));
    await breakAndMend(c, editor);
    await says(editor, /A port that ssh forwards for far is closed/);
  },
);

withHost("the agent works after a break, in a shell that was started before it", {
  server: "DisableForwarding no",
  client: "ForwardAgent yes",
}, async (context) => {
  const { desk, far, emacs } = context;
  desk.env.SSH_AUTH_SOCK = `${desk.home}/agent`;
  desk.spawn(["ssh-agent", "-D", "-a", desk.env.SSH_AUTH_SOCK]);
  await desk.run(["ssh-keygen", "-q", "-N", "", "-C", "made-up", "-t", "ed25519", "-f", "key"]);
  await until(async () => (await desk.run(["ssh-add", "key"])).status, 0);
  const editor = await far.start();
  await emacs.eval(
    `(setq shell (start-process "shell" (current-buffer) "sh" "-c" "read x; ssh-add -l")) t`,
  );
  await breakAndMend(context, editor);
  await emacs.eval(`(process-send-string shell "\\n")`);
  await editor.text(/made-up/);
});
