// Mutations that know the shape of their input: lines and tokens in text, and length fields in binary formats.
import { Random } from '../../fixtures/random.ts';

export class Dice extends Random {
  below(count) {
    return this.integer(0, Math.max(1, count));
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  oneIn(count) {
    return this.below(count) === 0;
  }
}

const numbers = ['0', '-1', '1', '99', '699', '65536', '2147483648', '4294967296', '9'.repeat(400), '1e9', '0x10', '.'];
const marks = [
  ...' \t\r\n\0"\\<>()[];:,=@%?&/*.-',
  '\r\n',
  '\r\n ',
  '\r\n\r\n',
  '\xff',
  '\xc3',
  '%00',
  '%zz',
  '::',
  '--',
];
const words = [
  '',
  '__proto__',
  'constructor',
  'toString',
  'sip:',
  'tel:',
  '[::1',
  ';tag',
  ';lr',
  ';expires',
  '$&',
  '&#x110000;',
];
/** A run of this many characters makes a quadratic scan take seconds, and fits in a datagram. */
const LONG_RUN = 50_000;

function changeOne(text, pattern, dice, change) {
  const found = dice.pick([...text.matchAll(pattern)]);
  return found ? text.slice(0, found.index) + change(found[0]) + text.slice(found.index + found[0].length) : text;
}

const LINE = /.*\r?\n/g;
const TOKEN = /[\w.+-]+/g;
const MARK = /[^\w]/g;
const PARAMETER = /[;,] ?[\w.+-]+(=("[^"\r]*"|[^;,>\r]*))?/g;
const often = (piece, dice) => piece.repeat(dice.oneIn(4) ? Math.ceil(LONG_RUN / (piece.length || 1)) : 2);

/** Each takes the text, the dice and another sample. */
const textMutations = [
  (text, dice) => changeOne(text, LINE, dice, () => ''),
  (text, dice) => changeOne(text, LINE, dice, (line) => often(line, dice)),
  (text, dice, other) => changeOne(text, LINE, dice, (line) => line + (dice.pick(other.match(LINE) ?? []) ?? '')),
  (text, dice) => changeOne(text, /(?<=^[\w-]+[:=]).*/gm, dice, () => dice.pick([...words, ...marks, ...numbers])),
  (text, dice, other) => changeOne(text, /(?<=: ).*/g, dice, () => dice.pick(other.match(/(?<=: ).*/g) ?? []) ?? ''),
  (text, dice) => changeOne(text, /\d+/g, dice, () => dice.pick(numbers)),
  (text, dice) => changeOne(text, TOKEN, dice, () => dice.pick(words)),
  (text, dice, other) => changeOne(text, TOKEN, dice, () => dice.pick(other.match(TOKEN) ?? []) ?? ''),
  (text, dice) => changeOne(text, TOKEN, dice, (token) => often(token + dice.pick(['', ...marks]), dice)),
  (text, dice) => changeOne(text, PARAMETER, dice, (part) => dice.pick(['', often(part, dice), part.split('=')[0]])),
  (text, dice) => changeOne(text, MARK, dice, () => dice.pick(['', ...marks])),
  (text, dice) => changeOne(text, MARK, dice, (mark) => mark + often(dice.pick(marks), dice)),
  (text, dice) => text.slice(0, dice.below(text.length)),
];

/** Up to three mutations, of which only the last may make it long. */
export function mutateText(bytes, dice, samples) {
  let text = Buffer.from(bytes).toString('latin1');
  for (let left = dice.below(3); left >= 0 && text.length < LONG_RUN; left--)
    text = dice.pick(textMutations)(text, dice, Buffer.from(dice.pick(samples)).toString('latin1'));
  return Buffer.from(text, 'latin1');
}

/** Mostly puts Content-Length right again, so that a changed body is read. */
export function mutateSip(bytes, dice, samples) {
  const text = mutateText(bytes, dice, samples).toString('latin1');
  const length = text.length - text.indexOf('\r\n\r\n') - 4;
  const mended = dice.oneIn(4) ? text : text.replace(/^Content-Length: \d+/m, `Content-Length: ${length}`);
  return Buffer.from(mended, 'latin1');
}

/** Values that lengths, counts and protocol numbers take at their edges. */
const edges = [
  0,
  1,
  2,
  3,
  4,
  6,
  7,
  8,
  12,
  17,
  41,
  43,
  44,
  47,
  50,
  60,
  0x7f,
  0x80,
  0xff,
  0x7fff,
  0xffff,
  2 ** 31,
  2 ** 32 - 1,
];

function changeField(bytes, at, dice) {
  const width = Math.min(dice.pick([1, 2, 4]), bytes.length - at);
  if (width < 1) return bytes;
  const order = dice.pick(['BE', 'LE']);
  const near = bytes[`readUInt${order}`](at, width) + dice.pick([-8, -4, -1, 1, 4, 8]);
  const value = dice.pick([dice.pick(edges), near, bytes.length - at, dice.below(2 ** 32)]);
  bytes[`writeUInt${order}`]((value + 2 ** 32) % 2 ** (8 * width), at, width);
  return bytes;
}

const byteMutations = [
  changeField,
  changeField,
  changeField,
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, dice) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + dice.below(16))]),
  (bytes, at, dice) => Buffer.concat([bytes.subarray(0, at + 1 + dice.below(64)), bytes.subarray(at)]),
];

/** Most changes fall in the first `headerBytes`, where the fields are. */
export function mutateBytes(sample, dice, headerBytes = 64) {
  let bytes = Buffer.from(sample);
  for (let left = dice.below(3); left >= 0; left--) {
    const at = dice.below(dice.oneIn(4) ? bytes.length : Math.min(headerBytes, bytes.length));
    bytes = dice.pick(byteMutations)(bytes, at, dice);
  }
  return bytes;
}

/** Changes one item, and now and then loses, repeats or moves another. */
export function mutateList(items, dice, mutate) {
  const changed = [...items];
  const at = dice.below(items.length);
  changed[at] = mutate(items[at]);
  if (dice.oneIn(3)) changed.splice(dice.below(items.length), dice.below(2), dice.pick(changed));
  return changed;
}

export function inChunks(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}
