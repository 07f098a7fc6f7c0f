/** At most seven letters and digits. It tells texts apart, but not against someone's will. */
export function digestOfText(text: string): string {
  let digest = 0;
  for (let at = 0; at < text.length; at++) {
    digest = Math.imul(digest, 31) + text.charCodeAt(at) >>> 0;
  }
  return digest.toString(36);
}
