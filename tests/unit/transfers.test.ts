import { utf8 } from "../../src/base/bytes.ts";
import { Footer } from "../../src/panel/footer.ts";
import { downloadsFolder, safeName } from "../../src/remote/downloads-folder.ts";
import { Transfer } from "../../src/remote/transfer.ts";
import { assert, FakeClock, fc, property } from "../support/fakes.ts";

const oddText = fc.array(
  fc.oneof(
    fc.constantFrom(..."./- \0\n\u202e\ud800", "😀".repeat(70)),
    fc.string({ unit: "binary" }),
  ),
).map((parts) => parts.join(""));

property("whatever a host names a file, it is a plain, visible name", oddText, (wanted) => {
  const name = safeName(wanted);
  assert.match(name, /^[^-.\s/\p{Cc}][^/\p{Cc}\u202e]*$/u);
  assert.ok(name.isWellFormed() && utf8(`${name} (99999)`).length <= 255);
});

Deno.test("an ordinary name is kept, and a long one keeps its extension", () => {
  for (const name of ["a b.txt", "é.tar.gz", "Makefile", "日本語"]) {
    assert.equal(safeName(name), name);
  }
  assert.match(safeName(`${"é".repeat(200)}.tar.gz`), /^é{116}\.tar\.gz$/);
});

Deno.test("the Downloads folder is the one in user-dirs.dirs, but never the home folder", () => {
  const [home, before] = [Deno.env.get("HOME"), Deno.env.get("XDG_CONFIG_HOME")];
  const config = Deno.makeTempDirSync();
  const folderFor = (text) => {
    Deno.writeTextFileSync(`${config}/user-dirs.dirs`, `# XDG_DOWNLOAD_DIR="/old"\n${text}\n`);
    return downloadsFolder();
  };
  Deno.env.set("XDG_CONFIG_HOME", config);
  try {
    assert.equal(folderFor('XDG_DOWNLOAD_DIR="$HOME/In \\"box\\"/"'), `${home}/In "box"`);
    assert.equal(folderFor('XDG_DOWNLOAD_DIR="/data/in"'), "/data/in");
    for (const value of ['"$HOME/"', '"$HOME"', '""', '"relative"']) {
      assert.equal(folderFor(`XDG_DOWNLOAD_DIR=${value}`), `${home}/Downloads`);
    }
  } finally {
    if (before === undefined) Deno.env.delete("XDG_CONFIG_HOME");
    else Deno.env.set("XDG_CONFIG_HOME", before);
    Deno.removeSync(config, { recursive: true });
  }
});

const SIZES = fc.integer({ min: 0, max: 3e6 });

property(
  "each byte moves once, in few pieces at a time, in any order",
  SIZES,
  fc.nat(),
  (size, pick) => {
    const [waiting, moved, outcomes] = [[], [], []];
    const link = { connected: true, request: (_, done) => waiting.push(done) };
    new Transfer(link, new Footer(new FakeClock()), "", size, assert.fail).move(size, {
      name: "",
      argumentsFor: () => [],
      answered: (_, offset, count) => moved.push([offset, count]),
    }, (failure) => outcomes.push(failure));
    while (waiting.length > 0) {
      assert.ok(waiting.length <= 8 && outcomes.length === 0);
      waiting.splice(pick % waiting.length, 1)[0]({ value: null });
    }
    const end = moved.sort(([one], [other]) => one - other)
      .reduce((at, [offset, count]) => (assert.equal(offset, at), at + count), 0);
    assert.deepEqual([end, outcomes], [size, [undefined]]);
  },
);
