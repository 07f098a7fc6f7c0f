import { describeSize } from "../../src/base/sizes.ts";
import { rect } from "../../src/graphics/geometry.ts";
import { Footer } from "../../src/panel/footer.ts";
import { assert, FakeCanvas, FakeClock, fakeLook } from "../support/fakes.ts";

function footerOf(width = 900) {
  const clock = new FakeClock();
  const footer = new Footer(clock);
  footer.area = rect(0, 500, width, 23);
  const painted = () => {
    const canvas = new FakeCanvas();
    footer.paint(canvas, fakeLook());
    return canvas.text;
  };
  const press = (type) => {
    painted();
    const [{ x, y }] = footer.list({ x: 2, y: 2 });
    footer.pointer({ type, button: 1, x, y });
  };
  return { clock, footer, painted, press };
}

Deno.test("a transfer is shown after a second, beside a message that stands", () => {
  const { clock, footer, painted } = footerOf();
  footer.post("config", [{ text: "bad", isError: true }]);
  const [quick, slow, later] = ["a", "b", "c"].map((name) =>
    footer.startTransfer(`Copying ${name}`, assert.fail)
  );
  slow.progress(5_200_000, 12_345_678);
  clock.advance(999);
  assert.deepEqual(footer.lines, ["bad"]);
  quick.end();
  clock.advance(1);
  assert.deepEqual(footer.lines, ["Copying b: 42% of 12.3 MB", "Copying c", "bad"]);
  assert.equal(painted(), "badCopying b42% of 12.3 MBCancel");
  footer.dismiss();
  slow.end();
  assert.equal(painted(), "Copying cCancel");
  later.end();
  assert.deepEqual([footer.lines, painted()], [[], ""]);
});

Deno.test("a click cancels the transfer that it began on, and no other", () => {
  const { clock, footer, press } = footerOf();
  const cancelled = [];
  const [first] = ["a", "b"].map((name) => footer.startTransfer(name, () => cancelled.push(name)));
  clock.advance(1000);
  press("down");
  first.end();
  press("up");
  assert.deepEqual(cancelled, []);
  press("down");
  press("up");
  assert.deepEqual([cancelled, footer.lines], [["b"], []]);
});

Deno.test("a message's button acts once, and takes only that message away", () => {
  const { footer, press } = footerOf();
  let count = 0;
  footer.say("older");
  footer.offer("Saved", "Show", () => count++);
  press("down");
  press("up");
  assert.deepEqual([count, footer.lines], [1, ["older"]]);
});

Deno.test("a narrow footer gives up a transfer's figures before its button", () => {
  const { clock, footer, painted } = footerOf(240);
  footer.startTransfer("Copying a file with a long name", assert.fail).progress(1, 2);
  clock.advance(1000);
  assert.match(painted(), /^Copying a.*…Cancel$/);
});

Deno.test("sizes are written as a file manager writes them", () => {
  assert.deepEqual(
    [0, 1, 999, 1000, 99_960, 999_600, 4.7e9].map(describeSize),
    ["0 bytes", "1 byte", "999 bytes", "1.0 kB", "100 kB", "1.0 MB", "4.7 GB"],
  );
});
