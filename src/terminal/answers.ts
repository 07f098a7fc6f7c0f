import { channels, type Color } from "../graphics/color.ts";
import type { Question } from "./screen.ts";

/**
 * What xterm would say. Emacs waits two seconds for each answer that does not come. None holds
 * anything that the asking program chose, so printing can never turn into typing of its choice.
 */
export function answerQuery(question: Question, background: Color): string {
  if (question === "primary") return "\x1b[?62;22c";
  if (question === "secondary") return "\x1b[>41;379;0c";
  const levels = channels(background).map((level) => (level * 257).toString(16).padStart(4, "0"));
  return `\x1b]11;rgb:${levels.join("/")}\x1b\\`;
}
