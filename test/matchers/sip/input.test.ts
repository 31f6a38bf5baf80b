import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../../matchers/check.ts';
import { builtInGenerics } from '../../../matchers/rules/generics/index.ts';
import { serialise } from '../../../matchers/sip/draft.ts';
import { Framer } from '../../../matchers/sip/framer.ts';
import { headerGrammar } from '../../../matchers/sip/grammar/headers.ts';
import { parse } from '../../../matchers/sip/parse.ts';
import { sip } from '../../../matchers/sip/template.ts';
import { flows } from '../rules/flows.ts';

const names = Object.keys(builtInGenerics);
const texts = flows.aka.map(({ text }) => sip(text));
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 500 });
const message = (rows, body = '') => `INVITE sip:a.b SIP/2.0\r\n${rows}\r\n\r\n${body}`;
const said = (input) =>
  check(input, 'generic_sip_message')
    .findings.map((each) => each.message)
    .join();

test.for([
  ['valid', 13, true],
  ['invalid', 19, false],
  ['semantic', 17],
])('RFC 4475: %s', ([kind, count, pass], { skip }) => {
  const root = process.env.IMS_CORPUS;
  skip(!root, 'IMS_CORPUS is not set');
  const folder = join(root, existsSync(join(root, 'rfc4475')) ? 'rfc4475' : '', kind);
  expect(readdirSync(folder)).toHaveLength(count);
  for (const file of readdirSync(folder)) {
    const [result] = names.map((name) => check(readFileSync(join(folder, file)), name));
    if (pass !== undefined) expect(result.pass, `${file} ${said(readFileSync(join(folder, file)))}`).toBe(pass);
  }
});

test('parse and serialise round-trip, with any body', () => {
  holds(fc.constantFrom(...texts), fc.uint8Array(), (text, body) => {
    const head = text.split('\r\n\r\n')[0].replace(/Length: \d+/, `Length: ${body.length}`);
    const bytes = Buffer.concat([Buffer.from(`${head}\r\n\r\n`), body]);
    return bytes.equals(serialise(parse(bytes)));
  });
});

test('any split of a stream gives the same messages', () => {
  const stream = Buffer.from(texts.slice(6, 9).join(''));
  const read = (cuts) => {
    const framer = new Framer();
    return [0, ...cuts].flatMap((at, i) => framer.push(stream.subarray(at, cuts[i]))).map(({ bytes }) => String(bytes));
  };
  const lineEnd = stream.indexOf('\r\n', 60);
  expect(read([lineEnd, lineEnd + 2])).toEqual(texts.slice(6, 9));
  holds(
    fc.array(fc.nat(stream.length)),
    (cuts) => read(cuts.sort((a, b) => a - b)).join() === texts.slice(6, 9).join(),
  );
});

test('check never throws on arbitrary bytes, alone or inside a message', () => {
  const after = flows.aka.map(({ from, text }) => ({ from, text: sip(text) }));
  holds(
    fc.nat(texts.length - 1),
    fc.nat(900),
    fc.nat(80),
    fc.uint8Array(),
    fc.constantFrom(...names),
    (i, at, cut, noise, name) => {
      const bytes = Buffer.concat([Buffer.from(texts[i].slice(0, at)), noise, Buffer.from(texts[i].slice(at + cut))]);
      check(bytes, name, { after: after.slice(0, i) });
      return !check(noise, name).pass;
    },
  );
});

test('a fault has its line and column, in a folded row too', () => {
  expect(said(message('To: <sip:a.b>\r\n  ;tag=@'))).toContain('line 3, column 8');
});

test('each limit is refused by name', () => {
  const nest = (n) =>
    n ? `Content-Type: multipart/mixed;boundary=b${n}\r\n\r\n--b${n}\r\n${nest(n - 1)}\r\n--b${n}--` : '\r\nx';
  expect(said(message('a: b', 'x'.repeat(2 ** 20)))).toContain('1 MiB');
  expect(said(message(`${'a: b\r\n'.repeat(1000)}a: b`))).toContain('1000 header rows');
  expect(said(message('c: text/xml', '<a>'.repeat(65)))).toContain('64 levels');
  expect(said(message('c: text/xml', '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'))).toContain('entities');
  expect(said(`INVITE sip:a.b SIP/2.0\r\n${nest(65)}`)).toContain('64 levels');
  expect(said(`INVITE sip:a.b SIP/2.0\r\n${nest(64)}`)).not.toContain('64 levels');
});

test.for(['a', 'a ', 'a,', ';a', '"', '<', '(', '1', 'a.'])(
  'a long run of %j in any header is judged quickly',
  (unit) => {
    const started = performance.now();
    const rows = [...headerGrammar.keys()].map((name) => `${name}: ${unit.repeat(14000 / unit.length)}\x01`);
    expect(check(message(rows.join('\r\n')), 'generic_INVITE').pass).toBe(false);
    expect(performance.now() - started).toBeLessThan(3000);
  },
);
