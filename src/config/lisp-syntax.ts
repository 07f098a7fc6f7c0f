export const TYPOGRAPHIC_QUOTE = /[“”„‟‘’‚‛«»]/;

export function typographicQuoteAdvice(quote: string): string {
  return `${quote} is a typographic (curly) quote; use the straight " or '`;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]" };

/** Why Emacs could not read the source, if it could not. */
export function lispSyntaxFault(source: string): string | undefined {
  const open: string[] = [];
  // Comments, character literals, escapes and strings may all hold brackets that do not count.
  const tokens =
    /;.*|(?<![\w-])\?(?:\\(?:[ACHMSs]-|\^))*\\?[^]|\\[^]|"(?:[^"\\]+|\\[^])*("?)|[()[\]“”„‟‘’‚‛«»]/g;
  for (const [token, closingQuote] of source.matchAll(tokens)) {
    if (closingQuote === "") return 'unbalanced Lisp: a string is not closed; add a "';
    if (token.length > 1) continue;
    if (token in CLOSERS) open.push(CLOSERS[token]);
    else if (TYPOGRAPHIC_QUOTE.test(token)) return typographicQuoteAdvice(token);
    else if (token !== ";" && open.pop() !== token) {
      return `unbalanced Lisp: a "${token}" closes nothing; remove it`;
    }
  }
  const missing = open.reverse().join("");
  if (missing === "") return undefined;
  return `unbalanced Lisp: a parenthesis is not closed; add "${missing.slice(0, 20)}"`;
}
