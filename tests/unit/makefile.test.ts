import { makeTargets } from "../../plugins/lib/makefile.ts";
import { assert } from "../support/fakes.ts";

const FILES = {
  "a.mk": "a:\ninclude b.mk",
  "b.mk": "b:\ninclude a.mk",
  "./c.mk": "c:",
  "x.d": "x.o: x.h",
};
const read = (names) =>
  Promise.resolve(names.filter((name) => name in FILES).map((name) => [name, FILES[name]]));

for (
  const [what, text, targets] of [
    [
      "rules",
      "a b: c\nd:: e\n  f : ; x=1\ng h &: i\ntest\\:unit été:\r\na:",
      "a b d f g h test:unit été",
    ],
    [
      "names that are also directives",
      "include: x\nexport:\ndefine : y\nload: z",
      "include export define load",
    ],
    [
      "assignments",
      "A := b:c\nU = http://x\nB ::= 1\nC ?= a:b\nD += a:b\nE != a:b\nexport F:=1\noverride G = a:",
      "",
    ],
    ["a target's variables", "a: X = 1\nb: export Y := 2\nc: $(S:.c=.o)", "c"],
    ["continued lines", "A = x \\\nno: y\nb \\\n c: d \\\nnor: e", "b c"],
    ["comments", "# no: x \\\nnor: y\na: # b = c", "a"],
    ["recipes", "a:\n\tno: x\n\n\tinclude a.mk\n\techo \\\nnor: y", "a"],
    [
      "definitions",
      "define H\nUsage: x\ndefine I\nendef\nno:\nendef\nexport define J =\nnor:\nendef\na:",
      "a",
    ],
    [
      "directives",
      "vpath %.c src:lib\nifeq (a,b:c)\na:\nelse ifdef X\nb:\nendif\nvpath x y:z",
      "a b",
    ],
    ["functions", "$(info note: x)\n$(error $(a) b: c)\n$(BIN) a x$(Y): z", "a"],
    ["patterns and special targets", ".PHONY: x\n%.o: %.c\n.c.o:\n-n:\na.o: %.o: %.c", "a.o"],
    ["includes", "one:\ninclude a.mk gone.mk\ntwo:\n-include x.d $(NO)/a.mk", "one a b two"],
    [
      "includes by variables",
      "N = b\nN ?= no\nF := ${N}.mk\nifdef N\n\tsinclude $(wildcard $F) $(CURDIR)/c.mk\nendif",
      "b a c",
    ],
    ["variables that never end", "A = $(A) $(A) $(A)\ninclude $(A)\na:", "a"],
  ]
) {
  Deno.test(`a Makefile's targets are found among ${what}`, async () => {
    assert.equal((await makeTargets(text, read)).join(" "), targets);
  });
}
