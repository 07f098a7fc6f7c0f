// The host's links and ports, as the user meets them. elisp/ebuttons-remote-web.el is the other half.

import { utf8 } from "../base/bytes.ts";
import { messageOf, UserError } from "../base/errors.ts";
import type { BackendParts } from "../emacs/backend.ts";
import type { HostQuestion } from "../emacs/surroundings.ts";
import type { EventLoop } from "../posix/loop.ts";
import { openOnDesktop } from "../posix/opener.ts";
import type { Line } from "./line.ts";
import { type FarPort, type Forward, Ports } from "./ports.ts";
import { loopbackPort, onNearPort, webAddress } from "./web-address.ts";

const OPEN = "Open link";
const COPY = "Copy link";
const ALWAYS = "Always open";
const LAST_PORT = 65535;

const nameOf = ({ address, port }: FarPort): string => address ? `${address}:${port}` : `${port}`;
const routeOf = (forward: Forward): string =>
  `${nameOf(forward)} at localhost:${forward.near.number}`;

/** All the windows of one far Emacs share this. */
export class RemoteWeb {
  readonly ports: Ports;
  /** By their channels. */
  readonly #windows = new Map<number, BackendParts>();
  #opensUnasked = false;
  /** The time of the last key or click that opened a link. */
  #openedAt: number | undefined;

  constructor(loop: EventLoop, private readonly host: string, line: Line) {
    this.ports = new Ports(loop, line, {
      changed: () => this.#windows.forEach((window) => this.#showPorts(window)),
      refused: (forward) =>
        this.#windows.forEach(({ footer }) =>
          footer.say(`Nothing listens on port ${nameOf(forward)} of ${host}`, true)
        ),
    });
  }

  serve(channel: number, window: BackendParts): void {
    const { link } = window;
    const answer = (id: number, act: () => void): void => {
      try {
        act();
        link!.send({ type: "answer", id });
      } catch (error) {
        link!.send({ type: "answer", id, error: messageOf(error) });
      }
    };
    link?.on("open-link", ({ id, url }) => answer(id, () => this.#offerLink(window, url)));
    link?.on("forward-port", ({ id, port }) => answer(id, () => this.#offerPort(window, port)));
    link?.on("list-ports", ({ id }) => answer(id, () => this.#listPorts(window)));
    this.#windows.set(channel, window);
    this.#showPorts(window);
  }

  closed(channel: number): void {
    this.#windows.delete(channel);
  }

  #offerLink(window: BackendParts, text: string): void {
    const { host } = this;
    const url = webAddress(text);
    const far = loopbackPort(url);
    const isNewPort = far !== undefined && this.ports.find(far) === undefined;
    if (isNewPort) this.#requireForwardable(far);
    const use = (label: string): void => {
      const { href } = far ? onNearPort(url, this.ports.open(far).near.number) : url;
      this.#opensUnasked ||= label === ALWAYS;
      if (label === COPY) {
        window.desktop.selections.set("CLIPBOARD", { text: utf8(href) });
        return window.footer.say(`Copied ${href}`);
      }
      this.#openedAt = window.desktop.inputAt;
      openOnDesktop(href, (reason) => window.footer.say(`The link is not opened: ${reason}`, true));
    };
    const { hasKeyboard, inputAt } = window.desktop;
    const isFirstForInput = hasKeyboard && inputAt !== this.#openedAt;
    if (this.#opensUnasked && isFirstForInput && !isNewPort) return use(OPEN);
    const sentences = [
      `${host} asks to open a link ${far ? `to its own port ${nameOf(far)}` : "in your browser"}.`,
      ...isNewPort ? ["If you open or copy it, that port is brought to this machine."] : [],
      ...this.#opensUnasked ? [] : [`“${ALWAYS}” stops asking until the window closes.`],
    ];
    this.#ask(window, {
      title: `Link from ${host}`,
      text: sentences.join(" "),
      // The site comes first and alone, since a long address or a user's name in it could mask it.
      details: [...far ? [] : [`Site: ${url.host}`], url.href],
      buttons: this.#opensUnasked ? [OPEN, COPY] : [OPEN, ALWAYS, COPY],
    }, use);
  }

  #offerPort(window: BackendParts, port: number): void {
    const { host } = this;
    const known = this.ports.find({ port });
    if (known) return window.footer.say(`${host} already has its port ${routeOf(known)}`);
    this.#requireForwardable({ port });
    this.#ask(window, {
      title: `Port of ${host}`,
      text: `${host} asks to bring its port ${port} to this machine. Programs here will ` +
        `reach it at localhost:${port}, or at another number if that one is taken.`,
      details: [],
      buttons: ["Forward port"],
    }, () => this.ports.open({ port }));
  }

  #requireForwardable({ port }: FarPort): void {
    if (port < 1 || port > LAST_PORT) throw new UserError(`A port is from 1 to ${LAST_PORT}`);
    this.ports.requireRoom();
  }

  #listPorts(window: BackendParts): void {
    const { host, ports: { forwards } } = this;
    if (forwards.length === 0) throw new UserError(`No port of ${host} is forwarded`);
    const buttons = forwards.map((forward) => `Close ${nameOf(forward)}`);
    this.#ask(window, {
      title: `Ports of ${host}`,
      text: `These ports of ${host} are open on this machine.`,
      details: forwards.map(routeOf),
      buttons,
    }, (label) => this.ports.close(forwards[buttons.indexOf(label)]));
  }

  #showPorts(window: BackendParts): void {
    const { forwards } = this.ports;
    const text = `Forwarded from ${this.host}: ${forwards.map(routeOf).join(", ")}`;
    const button = forwards.length === 1
      ? { label: "Close port", run: () => this.ports.closeAll() }
      : { label: "Close ports…", run: () => this.#listPorts(window) };
    window.footer.post("ports", forwards.length === 0 ? [] : [{ text, isError: false, button }]);
  }

  #ask(window: BackendParts, question: HostQuestion, accepted: (label: string) => void): void {
    window.ask(question, (label) => {
      try {
        if (label !== undefined) accepted(label);
      } catch (error) {
        window.footer.say(messageOf(error), true);
      }
    });
  }
}
