// Measures the built binary beside its peers, in alternating rounds on one X server, from real
// key events to changed pixels. Usage: deno task bench [--rounds N] [peers|large|buttons|soak]...

import { BINARY, Desk } from "../rig/desk.ts";
import { FONT } from "../rig/session.ts";
import { soak } from "../rig/soak.ts";
import { type Figure, type FrontEnd, runTrial, type Samples } from "./trial.ts";

const STARTS_PER_ROUND = 3;

const ebuttons = (size: string, ...flags: string[]): FrontEnd => ({
  name: "ebuttons",
  command: [BINARY, "-geometry", size, "-fn", FONT, ...flags, "--"],
});
const xterm = (size: string): FrontEnd => ({
  name: "xterm",
  command: ["xterm", "-geometry", size, "-fa", FONT, "-e", "emacs", "-nw"],
});

function withButtons(desk: Desk, count: number): FrontEnd {
  const button = (_: unknown, index: number): string =>
    `[[button]]\nlabel = "Button ${index}"\ncommand = "bench-blink"\nenabled = "(< (buffer-size) ${
      1000 + index
    })"\n`;
  const config = desk.write(`${count}.toml`, Array.from({ length: count }, button).join(""));
  return {
    ...ebuttons("100x40", "--config", config),
    name: `${count} buttons`,
    button: "Button 0",
  };
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)];
}

const ROWS: readonly [title: string, figure: Figure, share: number, digits: number][] = [
  ["Key to pixel, median (ms)", "key", 0.5, 2],
  ["Key to pixel, 95th percentile (ms)", "key", 0.95, 2],
  ["Arrow key to pixel, median (ms)", "arrow", 0.5, 2],
  ["Click to pixel, median (ms)", "click", 0.5, 2],
  ["Start to first drawn buffer (ms)", "start", 0.5, 0],
  ["Paging through 200 screens (ms)", "paging", 0.5, 0],
  ["Memory, with Emacs (MB)", "memory", 0.5, 1],
  ["Wake-ups a second at rest", "wakeUps", 0.5, 1],
];

/** Prints a Markdown table whose last column is the first front end's ratio to the second. */
async function compare(
  title: string,
  screen: string,
  rounds: number,
  choose: (desk: Desk) => FrontEnd[],
): Promise<void> {
  await using desk = await Desk.withDisplay(screen);
  desk.robot.watchScreen();
  const empty = (): Samples => ({
    start: [],
    key: [],
    arrow: [],
    click: [],
    paging: [],
    memory: [],
    wakeUps: [],
  });
  const subjects = choose(desk).map((frontEnd) => ({ frontEnd, samples: empty() }));
  // The first starts fill the caches.
  for (const { frontEnd } of [...subjects, ...subjects]) {
    await runTrial(desk, frontEnd, empty(), true);
  }
  for (let trial = 0; trial < rounds * STARTS_PER_ROUND; trial++) {
    for (const { frontEnd, samples } of subjects) {
      await runTrial(desk, frontEnd, samples, trial % STARTS_PER_ROUND > 0);
    }
  }
  const names = subjects.map(({ frontEnd }) => frontEnd.name);
  console.log(
    `\n| ${title} | ${names.join(" | ")} | Ratio |\n|${" --- |".repeat(names.length + 2)}`,
  );
  for (
    const [name, figure, share, digits] of ROWS.filter(([, figure]) =>
      subjects[0].samples[figure].length > 0
    )
  ) {
    const values = subjects.map(({ samples }) => quantile(samples[figure], share));
    const ratio = figure === "wakeUps" ? "" : (values[0] / values[1]).toFixed(2);
    console.log(
      `| ${name} | ${values.map((value) => value.toFixed(digits)).join(" | ")} | ${ratio} |`,
    );
  }
}

const PARTS: Readonly<Record<string, (rounds: number) => Promise<void>>> = {
  peers: (rounds) =>
    compare("100x40", "1280x900", rounds, () => [
      ebuttons("100x40"),
      xterm("100x40"),
      { name: "st", command: ["stterm", "-g", "100x40", "-f", FONT, "-e", "emacs", "-nw"] },
      { name: "graphical Emacs", command: ["emacs", "-geometry", "100x40+0+0", "-fn", FONT] },
    ]),
  large: (rounds) =>
    compare("400x120", "3500x2200", rounds, () => [ebuttons("400x120"), xterm("400x120")]),
  buttons: (rounds) =>
    compare(
      "Each with a form to evaluate",
      "1280x900",
      rounds,
      (desk) => [withButtons(desk, 500), withButtons(desk, 50)],
    ),
  soak: async () => {
    await using desk = await Desk.withDisplay();
    const { before, after } = await soak(desk);
    console.log("\n| 100,000 events and 200 reloads | Before | After |\n| --- | --- | --- |");
    console.log(
      `| Private memory (MB) | ${before.megabytes.toFixed(1)} | ${after.megabytes.toFixed(1)} |`,
    );
    console.log(`| Descriptors | ${before.descriptors} | ${after.descriptors} |`);
    console.log(`| X resources | ${before.xResources} | ${after.xResources} |`);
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
for (const part of words.length > 0 ? words : Object.keys(PARTS)) await PARTS[part](rounds);
