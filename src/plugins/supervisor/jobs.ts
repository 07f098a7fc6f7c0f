import { UserError } from "../../base/errors.ts";
import type { Scheduler } from "../../base/timers.ts";
import { word } from "../../config/value-types.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import type { FromEmacs } from "../../emacs/messages.ts";
import { execArguments, execOptions } from "./exec-options.ts";
import { type Asker, linkOf, type Request, type Servers, validated } from "./request.ts";
import type { Waits } from "./waits.ts";

const TIMEOUT_MS = 60_000;
const MOST_OUTPUT_BYTES = 4 << 20;
const MOST_JOBS = 32;

type News = Extract<FromEmacs, { job: number }>;

/** A program that Emacs is running for a plugin, or a folder that it is watching. */
interface Job {
  readonly plugin: Asker;
  readonly link: EmacsLink;
  /** The plugin's own number for it, if it is a watch. */
  readonly watch?: number;
  /** Takes Emacs's reports. "disconnected" means that Emacs has stopped all of the link's jobs. */
  hear(news: News | { readonly type: "disconnected" }): void;
  /** Forgets it, and has Emacs stop it unless it is over there. */
  end(isOver?: boolean): void;
}

/** Lowers the capital that Lisp's errors begin with, so that they fit in a sentence. */
const asClause = (text: string): string =>
  text.replace(/^(?!Emacs)[A-Z](?=[a-z ])/, (first) => first.toLowerCase());

/** Plugins' work on Emacs's files, which may be on another machine. */
export class Jobs {
  readonly #jobs = new Map<number, Job>();
  #last = 0;

  readonly servers: Servers<"exec" | "watch" | "unwatch"> = {
    exec: (request) => this.#exec(request),
    watch: (request) => this.#watch(request),
    unwatch: ({ plugin, details, resolve }) => {
      this.#jobsOf(plugin).find(({ watch }) => watch === details.watch)?.end();
      resolve({});
    },
  };

  constructor(private readonly scheduler: Scheduler, private readonly waits: Waits) {}

  follow(link: EmacsLink): void {
    const hear = (news: News): void => {
      const job = this.#jobs.get(news.job);
      if (job?.link === link) job.hear(news);
    };
    for (
      const type of [
        "exec-exited",
        "exec-ended",
        "watching",
        "folder-changed",
        "job-failed",
      ] as const
    ) {
      link.on(type, hear);
    }
    link.on("disconnected", (news) => {
      for (const job of [...this.#jobs.values()]) if (job.link === link) job.hear(news);
    });
  }

  #exec(request: Request<"exec">): void {
    const argv = validated(execArguments, request.details.argv);
    const { timeout = TIMEOUT_MS, env = [], ...where } = validated(
      execOptions,
      request.details.options ?? {},
    );
    const fail = (reason: string): void => request.reject(`cannot run ${argv[0]}: ${reason}`);
    const [number, job] = this.#add(request, {
      ended: () => timer.cancel(),
      lost: () => fail("the window has closed"),
      hear(news) {
        if (news.type === "exec-exited") return timer.cancel();
        job.end(true);
        if (news.type === "exec-ended") {
          request.resolve({ status: news.status, stdout: news.stdout, stderr: news.stderr });
        } else fail(news.type === "job-failed" ? asClause(news.error) : "the link to Emacs broke");
      },
    });
    const timer = this.scheduler.after(timeout, () => {
      job.end();
      fail(`it did not end within its timeout of ${timeout} ms`);
    });
    job.link.send({
      type: "exec",
      job: number,
      argv,
      ...where,
      environment: env,
      limit: MOST_OUTPUT_BYTES,
      mayPrompt: request.isAwaited,
    });
  }

  #watch(request: Request<"watch">): void {
    const { plugin, details: { watch } } = request;
    const directory = validated(word, request.details.folder);
    let hasBegun = false;
    const fail = (reason: string): void => {
      if (!hasBegun) request.reject(`cannot watch ${directory}: ${reason}`);
    };
    const start = (): void => job.link.send({ type: "watch-folder", job: number, directory });
    const [number, job] = this.#add(request, {
      watch,
      lost: () => fail("the window has closed"),
      hear(news) {
        // Ask again. The message is sent once the link is back.
        if (news.type === "disconnected") return start();
        if (news.type === "job-failed") {
          job.end(true);
          return fail(asClause(news.error));
        }
        // A restarted watch reports a change, since one may have been missed meanwhile.
        if (hasBegun) plugin.folderChanged(watch);
        else request.resolve({});
        hasBegun = true;
      },
    });
    start();
  }

  #jobsOf(plugin: Asker): Job[] {
    return [...this.#jobs.values()].filter((job) => job.plugin === plugin);
  }

  #add(
    { plugin, window }: Request<"exec"> | Request<"watch">,
    how: Pick<Job, "watch" | "hear"> & { lost(): void; ended?(): void },
  ): [number: number, job: Job] {
    const link = linkOf(window);
    if (this.#jobsOf(plugin).length >= MOST_JOBS) {
      throw new UserError(`the plugin has ${MOST_JOBS} programs and watches already, the limit`);
    }
    const number = ++this.#last;
    const end = (isOver = false): void => {
      this.#jobs.delete(number);
      forget();
      how.ended?.();
      if (!isOver) link.send({ type: "stop-job", job: number });
    };
    const forget = this.waits.add({ plugin, window, stop: () => end(), lost: how.lost });
    const job = { plugin, link, watch: how.watch, hear: how.hear, end };
    this.#jobs.set(number, job);
    return [number, job];
  }
}
