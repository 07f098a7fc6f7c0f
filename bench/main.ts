// Measures the built binary beside its peers, in alternating rounds on one X server, from real
// key events to changed pixels. Usage: deno task bench [--rounds N] [PART]...

import { BINARY, Desk } from "../rig/desk.ts";
import { FONT } from "../rig/session.ts";
import { soak } from "../rig/soak.ts";
import { faraway, type FarFrontEnd, moshClient } from "./far-trial.ts";
import { measureGuessing } from "./guessing.ts";
import { Host, SLOW } from "./host.ts";
import { measureNarrowLine } from "./narrow.ts";
import { compare, printTable, type Subject } from "./table.ts";
import { nearby } from "./trial.ts";

const SIZE = "100x40";

const ebuttons = (size: string): string[] => [BINARY, "-geometry", size, "-fn", FONT];
const xterm = (size: string): string[] => ["xterm", "-geometry", size, "-fa", FONT, "-e"];

const againstXterm = (desk: Desk, size: string, ...flags: string[]): Subject[] => [
  nearby(desk, "ebuttons", [...ebuttons(size), ...flags, "--"]),
  nearby(desk, "xterm", [...xterm(size), "emacs", "-nw"]),
];

const farFrontEnds = (desk: Desk, host: Host): FarFrontEnd[] => [
  { name: "ebuttons", command: () => [...ebuttons(SIZE), "--ssh", "far"] },
  { name: "xterm with ssh", command: () => [...xterm(SIZE), "ssh", "-t", "far", "emacs", "-nw"] },
  {
    name: "xterm with mosh",
    command: async () => [...xterm(SIZE), ...await moshClient(desk, host)],
  },
];

function withButtons(desk: Desk, count: number): Subject {
  const button = (_: unknown, index: number): string =>
    `[[button]]\nlabel = "Button ${index}"\ncommand = "bench-blink"\n` +
    `enabled = "(< (buffer-size) ${1000 + index})"\n`;
  const config = desk.write(`${count}.toml`, Array.from({ length: count }, button).join(""));
  const command = [...ebuttons(SIZE), "--config", config, "--"];
  return nearby(desk, `${count} buttons`, command, "Button 0");
}

const PARTS: Readonly<Record<string, (desk: Desk, rounds: number) => Promise<void>>> = {
  peers: (desk, rounds) =>
    compare(SIZE, rounds, [
      ...againstXterm(desk, SIZE),
      nearby(desk, "st", ["stterm", "-g", SIZE, "-f", FONT, "-e", "emacs", "-nw"]),
      nearby(desk, "graphical Emacs", ["emacs", "-geometry", `${SIZE}+0+0`, "-fn", FONT]),
    ]),
  unpredicted: (desk, rounds) => {
    const config = desk.write("plain.toml", "keyboard.predict = false");
    return compare("predict = false", rounds, againstXterm(desk, SIZE, "--config", config));
  },
  far: async (desk, rounds) => {
    await using host = await Host.start(desk);
    const subjects = farFrontEnds(desk, host).map((one) => faraway(desk, host, one));
    await compare(`Round trip of ${SLOW.roundTripMs} ms`, rounds, subjects);
  },
  narrow: async (desk, rounds) => {
    await using host = await Host.start(desk);
    await measureNarrowLine(desk, host, farFrontEnds(desk, host), rounds);
  },
  guessing: async (desk) => {
    await using host = await Host.start(desk);
    await measureGuessing(desk, host);
  },
  large: (desk, rounds) => compare("400x120", rounds, againstXterm(desk, "400x120")),
  buttons: (desk, rounds) =>
    compare("Each with Lisp to evaluate", rounds, [
      withButtons(desk, 500),
      withButtons(desk, 50),
    ]),
  soak: async (desk) => {
    const { before, after } = await soak(desk);
    printTable(["100,000 events and 200 reloads", "Before", "After"], [
      ["Private memory (MB)", before.megabytes.toFixed(1), after.megabytes.toFixed(1)],
      ["Descriptors", `${before.descriptors}`, `${after.descriptors}`],
      ["X resources", `${before.xResources}`, `${after.xResources}`],
    ]);
  },
};

const words = [...Deno.args];
const rounds = words.includes("--rounds")
  ? Number(words.splice(words.indexOf("--rounds"), 2)[1])
  : 5;
if (!(rounds >= 1) || words.some((word) => !(word in PARTS))) {
  console.error(`usage: deno task bench [--rounds N] [${Object.keys(PARTS).join("|")}]...`);
  Deno.exit(2);
}
for (const part of words.length > 0 ? words : Object.keys(PARTS)) {
  await using desk = await Desk.withDisplay(part === "large" ? "3500x2200" : "1280x900");
  desk.robot.watchScreen();
  await PARTS[part](desk, rounds);
}
