const LONGEST_REASON = 400;

/** Text from the host, made safe to print on the user's terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{C}+/gu, " ").trim().slice(0, LONGEST_REASON);

export const linesOf = (printed: string): string[] =>
  printed.split("\n").map(printable).filter(Boolean);
