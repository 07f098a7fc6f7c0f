const inline = (value) =>
  Array.isArray(value)
    ? `[${value.map(inline).join(", ")}]`
    : typeof value === "object"
    ? `{ ${tomlPairs(value).join(", ")} }`
    : JSON.stringify(value);

/** One line of TOML for each key of the table. */
export function tomlPairs(table) {
  return Object.entries(table).map(([key, value]) => `${key} = ${inline(value)}`);
}
