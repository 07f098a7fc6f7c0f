/** The bytes of _XSETTINGS_SETTINGS. A value is an integer, a string, or an array for a colour. */
export function xsettingsBytes(settings, isLittle = true) {
  const number = (value, size) => {
    const bytes = Array.from({ length: size }, (_, index) => value >> 8 * index & 255);
    return isLittle ? bytes : bytes.reverse();
  };
  const text = (word) => [...new TextEncoder().encode(word), ...Array(-word.length & 3).fill(0)];
  const entries = Object.entries(settings).flatMap(([name, value]) => {
    const [type, data] = Array.isArray(value)
      ? [2, value.flatMap((level) => number(level, 2))]
      : typeof value === "string"
      ? [1, [...number(value.length, 4), ...text(value)]]
      : [0, number(value, 4)];
    return [type, 0, ...number(name.length, 2), ...text(name), ...number(7, 4), ...data];
  });
  const count = number(Object.keys(settings).length, 4);
  return Uint8Array.from([Number(!isLittle), 0, 0, 0, ...number(7, 4), ...count, ...entries]);
}
