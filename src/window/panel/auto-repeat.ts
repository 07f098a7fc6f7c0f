import { Alarm, type Scheduler } from "../../base/timers.ts";
import { type ItemOf, repeats } from "../../config/item.ts";
import type { Point } from "../../graphics/geometry.ts";
import type { PointerEvent } from "../../input/events.ts";
import type { Panel } from "../../panel/panel.ts";

const FIRST_DELAY_MS = 400;
const INTERVAL_MS = 50;

interface Hold {
  readonly id: string;
  at: Point | undefined;
  isRunning: boolean;
  /** The time for the next press has come. */
  isDue: boolean;
}

/**
 * Presses a button again and again while it is held. Each press waits for the one before to finish,
 * so that none is left to run after the release, however busy or far away Emacs is.
 */
export class AutoRepeat {
  #hold: Hold | undefined;
  readonly #alarm: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly panel: Pick<Panel, "controlAt">,
    private readonly press: (item: ItemOf<"button">, done: () => void) => void,
  ) {
    this.#alarm = new Alarm(scheduler, () => {
      this.#hold!.isDue = true;
      this.#advance(INTERVAL_MS);
    });
  }

  pointer(event: PointerEvent): void {
    if (event.type === "down" && event.button === 1) {
      this.stop();
      const id = this.#buttonAt(event)?.id;
      if (id === undefined) return;
      this.#hold = { id, at: event, isRunning: false, isDue: true };
      this.#advance(FIRST_DELAY_MS);
    } else if (
      event.type === "up" ? event.button === 1 : "isLeftHeld" in event && !event.isLeftHeld
    ) {
      this.stop();
    } else if (this.#hold) {
      this.#hold.at = event.type === "leave" ? undefined : event;
      this.#advance(INTERVAL_MS);
    }
  }

  stop(): void {
    this.#alarm.cancel();
    this.#hold = undefined;
  }

  /** The button is looked up each time, since a plugin's handler may have replaced it. */
  #advance(delay: number): void {
    const hold = this.#hold;
    if (!hold?.isDue || hold.isRunning) return;
    const item = hold.at && this.#buttonAt(hold.at);
    if (item?.id !== hold.id) return;
    [hold.isRunning, hold.isDue] = [true, false];
    this.#alarm.set(delay);
    this.press(item, () => {
      hold.isRunning = false;
      // Through a timer, so that a refusal is not thrown at whatever reported the end.
      if (hold === this.#hold && hold.isDue) this.#alarm.set(0);
    });
  }

  #buttonAt(point: Point): ItemOf<"button"> | undefined {
    const control = this.panel.controlAt(point);
    return control?.usable && repeats(control.item) ? control.item : undefined;
  }
}
