// Each option is declared here and nowhere else. The parser, the help, the manual page, the
// reference and the completions all come from these tables.

export interface Option {
  readonly names: readonly string[];
  /** Its operands, as the help calls them. */
  readonly operands: readonly string[];
  readonly doc: string;
  /** The [window] settings that its operands set, in order. A lone setting gets them joined. */
  readonly sets?: readonly string[];
  /** The value that it gives its setting, if it has no operand. */
  readonly value?: boolean;
  /** For an option that is not a setting: where in `Invocation` the parser puts it. */
  readonly role?:
    | "config"
    | "display"
    | "name"
    | "socket"
    | "ssh"
    | "via"
    | "session"
    | "resource"
    | "switch";
  /** The commands that take it; all if left out. */
  readonly commands?: readonly string[];
}

function option(names: string, operands: string, doc: string, rest: Partial<Option> = {}): Option {
  return { names: names.split(" "), operands: operands.split(" ").filter(Boolean), doc, ...rest };
}

const setting = (
  names: string,
  operands: string,
  sets: string,
  doc: string,
  value?: boolean,
): Option => option(names, operands, doc, { sets: sets.split(" "), value });

const flag = (names: string, doc: string, ...commands: string[]): Option =>
  option(names, "", doc, { role: "switch", ...commands.length > 0 && { commands } });

const OWN_OPTIONS: readonly Option[] = [
  option("--config", "FILE", "Uses this file in place of the user's ebuttons.toml.", {
    role: "config",
  }),
  option("--socket", "PATH", "The control socket to talk to, or to listen on.", { role: "socket" }),
  flag("--client", "Opens a frame of the Emacs daemon, and starts that if need be.", "edit"),
  option("--ssh", "[USER@]HOST", "Runs Emacs on that host. With doctor: checks the host too.", {
    role: "ssh",
    commands: ["edit", "doctor"],
  }),
  option("--via", "COMMAND", "As --ssh, through a command that runs the sh which is added to it.", {
    role: "via",
    commands: ["edit", "doctor"],
  }),
  option(
    "--session",
    "NAME",
    "With --ssh or --via: takes up the Emacs of that name, even from another window, or starts one.",
    { role: "session", commands: ["edit"] },
  ),
  flag(
    "--list-sessions",
    "With --ssh or --via: lists the host's sessions, and opens no window.",
    "edit",
  ),
  flag("--stdio", "With panel: speaks the 1992 protocol on standard input and output.", "panel"),
  flag("--subprocess", "With panel: how M-x ebuttons starts it.", "panel"),
  flag("--json", "With check, plugins or --list-sessions: prints JSON.", "check", "plugins"),
  flag("--path", "With elisp: prints the package's folder and installs nothing.", "elisp"),
  flag("--help -WH -help -h", "Prints a summary of the command line."),
  flag("--version", "Prints the version."),
];

const WINDOW_OPTIONS: readonly Option[] = [
  setting("-fn -Wt -font", "FONT", "font", "A fontconfig pattern, an XLFD or a core alias."),
  setting(
    "-Wx -scale",
    "SIZE",
    "scale",
    "small, medium, large or extra_large, for a font that names no size.",
  ),
  setting("-Ww -width", "COLUMNS", "columns", "The editor's width in cells."),
  setting("-Wh -height", "ROWS", "rows", "The editor's height in cells."),
  setting("-Ws -size", "WIDTH HEIGHT", "pixel_width pixel_height", "The window's size in pixels."),
  setting("-Wp -position", "X Y", "x y", "The window's place in pixels."),
  setting(
    "-WG",
    "GEOMETRY",
    "pixel_geometry",
    "WIDTHxHEIGHT+X+Y in pixels. Beats -Ws and -Wp; -X and -Y count from the far edges.",
  ),
  setting(
    "-geometry -g",
    "GEOMETRY",
    "geometry",
    "The same, but for the editor a height under 200 means cells.",
  ),
  setting("-fg -foreground", "COLOR", "foreground", "The text's colour."),
  setting(
    "-bg -background",
    "COLOR",
    "background",
    "The background. -background also takes three numbers.",
  ),
  setting(
    "-Wf -foreground_color",
    "R G B",
    "foreground",
    "The text's colour, each part from 0 to 255.",
  ),
  setting(
    "-Wb -background_color",
    "R G B",
    "background",
    "The background, each part from 0 to 255.",
  ),
  setting("-rv -reverse", "", "reverse_video", "Swaps the two colours, and the pointer's.", true),
  setting("+rv +reverse", "", "reverse_video", "Does not.", false),
  setting("-Wl -label -title", "TEXT", "title", "A fixed title."),
  setting("-Wi -iconic", "", "iconic", "Starts iconified.", true),
  setting("+Wi", "", "iconic", "Starts open.", false),
  setting("-WI -icon_image", "FILE", "icon", "The icon, from a Sun .icon or an XBM file."),
  setting("-WL -icon_label", "TEXT", "icon_label", "The title while iconified."),
  setting(
    "-WP -icon_position",
    "X Y",
    "icon_x icon_y",
    "The icon's place, if the window manager heeds it.",
  ),
  setting(
    "-sync -synchronous",
    "",
    "synchronous",
    "Waits for the X server after each request.",
    true,
  ),
  setting("+sync +synchronous", "", "synchronous", "Does not.", false),
  option("-display -Wr", "DISPLAY", "The X display, in place of $DISPLAY.", { role: "display" }),
  option("-name", "NAME", "The instance name, for X resources and WM_CLASS.", { role: "name" }),
  option("-xrm", "RESOURCE:VALUE", "Sets an X resource.", { role: "resource" }),
  option("-Wd -default", "RESOURCE VALUE", "The same.", { role: "resource" }),
];

const IGNORED_OPTIONS: readonly Option[] = [
  option("-depth", "BITS", "The screen's own depth is used."),
  option("-visual", "CLASS", "The screen's own visual is used."),
  option("-WT -icon_font", "FONT", "The window manager draws the icon's label."),
  option(
    "-lc_basiclocale -lc_displaylang -lc_inputlang",
    "LOCALE",
    "The locale comes from the environment.",
  ),
  option("-lc_numeric -lc_timeformat", "LOCALE", "So do these."),
  option("-Wdxio -disable_xio_error_handler", "", "A lost connection is always reported."),
  option(
    "-Wfsdb -fullscreendebug -Wfsdbs -fullscreendebugserver",
    "",
    "The server is never grabbed.",
  ),
  option(
    "-Wfsdbk -fullscreendebugkbd -Wfsdbp -fullscreendebugptr",
    "",
    "Only an open menu grabs the keyboard and the pointer.",
  ),
  option("-Wdpgs -disable_pass_grab_select", "", "There are no passive grabs."),
];

export const OPTION_GROUPS = [
  { title: "Options", options: OWN_OPTIONS },
  { title: "Window options", options: WINDOW_OPTIONS },
  { title: "Accepted for XView's sake, and ignored", options: IGNORED_OPTIONS },
] as const;

export const ALL_OPTIONS: readonly Option[] = OPTION_GROUPS.flatMap(({ options }) => options);

export const SHELLS = ["bash", "zsh", "fish"] as const;

export const COMMANDS = {
  panel: { operands: [], doc: "Opens the panel alone, for the running Emacs server." },
  check: { operands: [], doc: "Reports every problem in the configuration and the plugins." },
  init: {
    operands: [],
    doc: "Writes a starter ebuttons.toml, never over one, and the plugin API's types.",
  },
  import: { operands: ["FILE"], doc: "Prints a file of X resources as TOML." },
  trust: { operands: [], doc: "Allows the project's ebuttons.toml, as it is now." },
  doctor: { operands: [], doc: "Checks the whole set-up, and says how to mend what is wrong." },
  plugins: { operands: [], doc: "Lists the plugins and their states." },
  elisp: { operands: [], doc: "Installs the Lisp package, for M-x ebuttons." },
  completions: {
    operands: ["SHELL"],
    doc:
      "Prints completions for bash, zsh or fish. They run `completions hosts` for the hosts in ~/.ssh/config.",
  },
  ctl: { operands: ["VERB"], doc: "Talks to a running ebuttons." },
} as const satisfies Record<string, { operands: readonly string[]; doc: string }>;

export type Command = keyof typeof COMMANDS | "edit";
