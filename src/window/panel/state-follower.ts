import { type Data, sameData } from "../../base/data.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { Message } from "../../panel/footer-cell.ts";
import type { Footer } from "../../panel/footer.ts";
import type { PanelModel } from "../../panel/model.ts";

export interface FollowerListener {
  /** An item has come or gone, or has changed its size. */
  changed(): void;
  /** Emacs has been given new forms or, with false, has got through them. */
  evaluating(isEvaluating: boolean): void;
  /** Emacs has been given new forms. */
  restarted(): void;
}

/** Has Emacs watch the panel's forms, and keeps the model in step with what it reports. */
export class StateFollower {
  #setAside: Message[] = [];
  /** Forms are sent only after the init file has run, since they may need what it defines. */
  #hasStarted = false;
  #isPanelShown = true;
  #resting: Data = [];

  constructor(
    private readonly link: EmacsLink,
    private readonly model: PanelModel,
    private readonly footer: Footer,
    private readonly listener: FollowerListener,
  ) {
    link.on("disconnected", () => this.#hasStarted = false);
    link.on("started", () => {
      this.#hasStarted = true;
      this.sendWatches();
    });
    link.on("settled", () => listener.evaluating(false));
    link.on("state", ({ changes }) => {
      model.apply(changes);
      listener.changed();
    });
    link.on("set-aside", ({ id, key, reason }) => {
      const text = `button "${id}": ${key} is set aside: ${reason}`;
      footer.post("forms", this.#setAside = [...this.#setAside, { text, isError: true }]);
    });
  }

  /** Lets the forms rest whose values cannot be seen now. */
  followView(isPanelShown: boolean): void {
    this.#isPanelShown = isPanelShown;
    if (!this.#hasStarted) return;
    const forms = this.model.unseenForms(isPanelShown);
    if (sameData(forms, this.#resting)) return;
    this.#resting = forms;
    this.link.send({ type: "rest", forms });
  }

  /** Also gives the forms that were set aside another chance. */
  sendWatches(): void {
    if (!this.#hasStarted) return;
    this.footer.post("forms", this.#setAside = []);
    this.link.send({ type: "watch", items: this.model.watches });
    this.#resting = [];
    this.followView(this.#isPanelShown);
    this.listener.restarted();
    this.listener.evaluating(true);
  }
}
