const UNITS = ["kB", "MB", "GB", "TB", "PB"];

/** A number of bytes as a file manager writes it, such as "512 bytes" or "12.3 MB". */
export function describeSize(bytes: number): string {
  if (bytes < 1000) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  let [amount, unit] = [bytes / 1000, 0];
  for (; amount >= 999.5 && unit < UNITS.length - 1; unit++) amount /= 1000;
  return `${amount.toFixed(amount < 99.95 ? 1 : 0)} ${UNITS[unit]}`;
}
