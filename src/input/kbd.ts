import {
  CHARACTER_NAMES,
  CONTROL,
  functionKey,
  type Key,
  META,
  RET,
  splitModifiers,
} from "./keys.ts";

export const MOST_KEYS = 10_000;

export class KeySpellingError extends Error {}

const codesOf = (text: string): number[] => Array.from(text, (char) => char.codePointAt(0)!);

/** Reads keys in the notation of Emacs's `kbd`. */
export function parseKeys(spelling: string): Key[] {
  const keys: Key[] = [];
  const words = /<[^\s<>][^>\t\n\f]{0,100}>|[^ \t\n\f]+/g;
  for (let match = words.exec(spelling); match !== null; match = words.exec(spelling)) {
    const [, count = "1", word] = /^(?:(\d+)\*)?(.+)$/s.exec(match[0])!;
    if (word === "REM" || word.startsWith(";;")) {
      const lineEnd = spelling.indexOf("\n", words.lastIndex);
      words.lastIndex = lineEnd < 0 ? spelling.length : lineEnd;
      continue;
    }
    const once = parseWord(word);
    if (keys.length + once.length * Number(count) > MOST_KEYS) {
      throw new KeySpellingError(`more than ${MOST_KEYS} keys`);
    }
    for (let times = Number(count); times > 0; times--) keys.push(...once);
  }
  return keys;
}

function parseWord(word: string): Key[] {
  const command = /^<<(.+)>>$/.exec(word)?.[1];
  if (command !== undefined) return [META | 0x78, ...codesOf(command), RET];
  const bracketed = /^((?:[ACHMSs]-)*)<(.+)>$/.exec(word);
  const { base, modifiers } = splitModifiers(bracketed ? bracketed[1] + bracketed[2] : word);
  if (bracketed && !Object.hasOwn(CHARACTER_NAMES, base)) {
    return [functionKey(base, modifiers)];
  }
  return /^\^.$/su.test(base)
    ? parseCharacters(base.slice(1), modifiers | CONTROL, word)
    : parseCharacters(base, modifiers, word);
}

function parseCharacters(text: string, modifiers: number, word: string): Key[] {
  if (/^\\[0-7]+$/.test(text)) {
    const code = parseInt(text.slice(1), 8);
    if (code > 0x10ffff) throw new KeySpellingError(`"${word}" is not a character`);
    return [code | modifiers];
  }
  const codes = Object.hasOwn(CHARACTER_NAMES, text) ? [CHARACTER_NAMES[text]] : codesOf(text);
  if (modifiers === 0) return codes;
  if (modifiers === META && /^-?\d+$/.test(text)) return codes.map((code) => code | META);
  if (codes.length !== 1) {
    const prefix = word.slice(0, -text.length);
    throw new KeySpellingError(
      `${prefix} must come before one character, not "${text}"; ` +
        `a function key is spelt ${prefix}<${text.toLowerCase()}>`,
    );
  }
  const isControlCharacter = modifiers & CONTROL && /^[@-_a-z]$/.test(text);
  return [isControlCharacter ? codes[0] & 31 | modifiers & ~CONTROL : codes[0] | modifiers];
}
