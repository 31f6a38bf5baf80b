/** A whole number from the environment. */
export function countFrom(name, usual) {
  const text = process.env[name];
  if (!text) return usual;
  if (!/^\d+$/.test(text)) throw new Error(`${name} is "${text}", and has to be a whole number.`);
  return Number(text);
}
