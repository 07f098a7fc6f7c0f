// A shell's quoting, without a shell: nothing is expanded, and `|`, `;` and `$` are plain text.

const PIECE = /([ \t\n]+)|\\\n|\\([^])|'([^']*)'|"((?:[^"\\]|\\[^])*)"|([^ \t\n\\'"]+)/y;

/** Throws if a quote is not closed, or if a backslash comes last. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (let at = 0; at < text.length; at = PIECE.lastIndex) {
    PIECE.lastIndex = at;
    const match = PIECE.exec(text);
    if (match === null) {
      throw new Error(text[at] === "\\" ? "it ends in a backslash" : `a ${text[at]} is not closed`);
    }
    const [, space, escaped, single, double, plain] = match;
    const piece = escaped ?? single ?? plain ?? double?.replace(/\\(?:\n|([$`"\\]))/g, "$1");
    if (piece !== undefined) word = (word ?? "") + piece;
    if (space === undefined || word === undefined) continue;
    words.push(word);
    word = undefined;
  }
  return word === undefined ? words : [...words, word];
}

function quoted(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (word.includes("'") && !/[$`"\\!]/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** A line for the user to paste into a shell. */
export const joinWords = (words: readonly string[]): string => words.map(quoted).join(" ");
