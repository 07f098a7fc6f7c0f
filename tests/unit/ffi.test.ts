// Has the C compiler hold our declarations against the system's headers.

import { DIRENT_NAME } from "../../src/posix/folder.ts";
import { LIBC_FUNCTIONS, O_CLOEXEC, O_NOCTTY, O_NONBLOCK } from "../../src/posix/libc.ts";
import { RLIMIT_NOFILE } from "../../src/posix/process.ts";
import { SIGACTION_BYTES, SIGNALS } from "../../src/posix/signals.ts";
import { FONT_STRUCT } from "../../src/x11/core-typeface.ts";
import { ATTRIBUTES } from "../../src/x11/create-window.ts";
import { AT } from "../../src/x11/event.ts";
import { GLYPH_WORDS, HB, libHarfBuzz } from "../../src/x11/harfbuzz.ts";
import { PREEDIT, STYLES } from "../../src/x11/input-context.ts";
import { XFT_FONT } from "../../src/x11/xft-font.ts";
import { libXft } from "../../src/x11/xft.ts";
import { EVENT, libX11, MASK } from "../../src/x11/xlib.ts";
import { libXrandr, MONITOR } from "../../src/x11/xrandr.ts";
import { assert } from "../support/fakes.ts";

const HEADERS =
  "dirent errno fcntl locale poll signal spawn stddef stdlib string termios unistd sys/inotify sys/ioctl sys/prctl sys/resource sys/signalfd sys/socket sys/un sys/wait X11/Xlib X11/Xutil X11/Xresource X11/Xft/Xft X11/extensions/Xrandr harfbuzz/hb";

function compile(source, ...flags) {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(
      `${folder}/a.c`,
      `#define _GNU_SOURCE\n${
        HEADERS.split(" ").map((name) => `#include <${name}.h>\n`).join("")
      }${source}`,
    );
    const args = [
      "-fsyntax-only",
      "-I/usr/include/freetype2",
      "-aux-info",
      "prototypes",
      ...flags,
      "a.c",
    ];
    const { stderr } = new Deno.Command("gcc", { args, cwd: folder }).outputSync();
    assert.deepEqual(
      new TextDecoder().decode(stderr).split("\n").filter((line) => line.includes("error")),
      [],
    );
    return Deno.readTextFileSync(`${folder}/prototypes`);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

const holds = (claims) =>
  compile(claims.map((claim) => `_Static_assert(${claim}, "${claim}");`).join("\n"));

const SIZES = { u8: 1, i16: 2, i32: 4, u32: 4, f64: 8, u64: 8, i64: 8, usize: 8, isize: 8 };
/** libffi widens these on the way in, and only small numbers come back. */
const NARROWED = ["read", "write", "ppoll"];

Deno.test("each function has the arguments and the result that its header gives it", () => {
  // A function that returns a pointer to a function has its name inside the parentheses.
  const prototypes = compile("").replace(
    /extern \w+ \(\*(\w+ \([^)]*\))\) .*/g,
    "extern void *$1;",
  );
  const libraries = [libX11, libXft, libXrandr, libHarfBuzz].map(({ declared }) => declared);
  const claims = Object.entries(Object.assign({}, LIBC_FUNCTIONS, ...libraries))
    .flatMap(([name, { parameters, result }]) => {
      const [, returns, list] = new RegExp(`extern (.*?)\\b${name} \\((.*)\\);`).exec(prototypes) ??
        assert.fail(`${name} is not declared`);
      const types = list.replace(/\(\*\) \([^)]*\)/g, "*").split(", ").filter((type) =>
        type !== "void"
      );
      const fixed = types.filter((type) => type !== "...");
      assert.ok(
        types.includes("...")
          ? parameters.length >= fixed.length
          : parameters.length === fixed.length,
        name,
      );
      if (result === "void" || returns.trim() === "void") {
        assert.equal(returns.trim(), result, name);
      }
      const pairs = [
        ...fixed.map((type, index) => [type, parameters[index]]),
        ...result === "void" ? [] : [[returns, result]],
      ];
      return pairs.map(([c, ours]) => {
        const type = c.replace(/\w*SOCKADDR_ARG|.*\*.*/, "void *");
        const kind = `__builtin_classify_type(*(${type} *)0) /* ${name} */`;
        if (!(ours in SIZES)) return `${kind} == 5`;
        // With wide prototypes a KeyCode is passed as an int.
        const size = NARROWED.includes(name) || ours === "u8"
          ? `sizeof(${type}) >=`
          : `sizeof(${type}) ==`;
        return `${kind} == ${ours === "f64" ? 8 : 1} && ${size} ${SIZES[ours]}`;
      });
    });
  holds(claims);
});

Deno.test("structure offsets and sizes are those of the headers", () => {
  const offsets = {
    XAnyEvent: AT.any,
    XKeyEvent: { ...AT.input, detail: undefined, keycode: AT.input.detail },
    XButtonEvent: { ...AT.input, detail: undefined, button: AT.input.detail },
    XCrossingEvent: AT.crossing,
    XFocusChangeEvent: AT.focus,
    XExposeEvent: AT.expose,
    XConfigureEvent: AT.configure,
    XPropertyEvent: AT.property,
    XSelectionClearEvent: AT.selectionClear,
    XSelectionRequestEvent: AT.selectionRequest,
    XSelectionEvent: { ...AT.selection, requestor: AT.any.window },
    XClientMessageEvent: {
      message_type: AT.client.messageType,
      format: AT.client.format,
      data: AT.client.data,
    },
    XErrorEvent: {
      serial: AT.error.serial,
      error_code: AT.error.code,
      request_code: AT.error.request,
    },
    XSetWindowAttributes: {
      bit_gravity: ATTRIBUTES.bitGravity,
      event_mask: ATTRIBUTES.eventMask,
      override_redirect: ATTRIBUTES.overrideRedirect,
    },
    XFontStruct: {
      fid: FONT_STRUCT.fid,
      min_char_or_byte2: FONT_STRUCT.firstColumn,
      max_char_or_byte2: FONT_STRUCT.lastColumn,
      min_byte1: FONT_STRUCT.firstRow,
      max_byte1: FONT_STRUCT.lastRow,
      "max_bounds.width": FONT_STRUCT.widest,
      per_char: FONT_STRUCT.perChar,
      ascent: FONT_STRUCT.ascent,
      descent: FONT_STRUCT.descent,
    },
    XCharStruct: { width: FONT_STRUCT.charWidth },
    XftFont: XFT_FONT,
    XftGlyphFontSpec: { glyph: 8, x: 12, y: 14 },
    XGlyphInfo: { width: 0, height: 2, x: 4, y: 6, xOff: 8 },
    hb_glyph_info_t: { codepoint: 0, cluster: 8 },
    hb_glyph_position_t: { x_advance: 0, x_offset: 8, y_offset: 12 },
    XColor: { red: 8, green: 10, blue: 12 },
    XModifierKeymap: { modifiermap: 8 },
    XrmValue: { addr: 8 },
    XRRMonitorInfo: { ...MONITOR, bytes: undefined },
    ...PREEDIT,
    XIMStyles: { supported_styles: 8 },
    XIMCallback: { callback: 8 },
    "struct inotify_event": { len: 12, name: 16 },
    "struct sockaddr_un": { sun_path: 2 },
    "struct dirent": { d_name: DIRENT_NAME },
  };
  const sizes = {
    XEvent: 192,
    XSetWindowAttributes: ATTRIBUTES.bytes,
    XCharStruct: FONT_STRUCT.charBytes,
    XRRMonitorInfo: MONITOR.bytes,
    XIMFeedback: 8,
    FcMatrix: 32,
    hb_glyph_info_t: GLYPH_WORDS * 4,
    hb_glyph_position_t: GLYPH_WORDS * 4,
    XftColor: 16,
    XColor: 16,
    XftGlyphFontSpec: 16,
    XGlyphInfo: 12,
    sigset_t: 128,
    "struct sigaction": SIGACTION_BYTES,
    "struct rlimit": 16,
    posix_spawn_file_actions_t: 80,
    posix_spawnattr_t: 336,
    "struct signalfd_siginfo": 128,
    "struct sockaddr_un": 110,
    "struct pollfd": 8,
    "struct timespec": 16,
  };
  holds([
    ...Object.entries(offsets).flatMap(([type, members]) =>
      Object.entries(members).filter(([, at]) => at !== undefined).map(([member, at]) =>
        `offsetof(${type}, ${member}) == ${at}`
      )
    ),
    ...Object.entries(sizes).map(([type, size]) => `sizeof(${type}) == ${size}`),
  ]);
});

Deno.test("constants are those of the headers", () => {
  const { Keys, Buttons, Crossing, ...plain } = MASK;
  const constants = {
    ...EVENT,
    ...STYLES,
    ...HB,
    ...SIGNALS,
    O_CLOEXEC,
    O_NOCTTY,
    O_NONBLOCK,
    RLIMIT_NOFILE,
    SOCK_CLOEXEC: O_CLOEXEC,
    SOCK_NONBLOCK: O_NONBLOCK,
    ...Object.fromEntries(Object.entries(plain).map(([name, mask]) => [`${name}Mask`, mask])),
    "KeyPressMask | KeyReleaseMask": Keys,
    "ButtonPressMask | ButtonReleaseMask": Buttons,
    "EnterWindowMask | LeaveWindowMask": Crossing,
  };
  holds(Object.entries(constants).map(([name, value]) => `(${name}) == ${value}`));
});
