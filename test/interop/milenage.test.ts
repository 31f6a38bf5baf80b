import { execFileSync } from 'node:child_process';
import { randomBytes, randomInt } from 'node:crypto';
import { expect, test } from 'vitest';
import { makeAuts, makeVector } from '../../matchers/auth/aka.ts';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function osmocom(args, algorithm = 'milenage') {
  const output = execFileSync('osmo-auc-gen', ['-3', '-a', algorithm, ...args], { encoding: 'utf8' });
  return Object.fromEntries([...output.matchAll(/^([\w. ]+):\s+(\S+)$/gm)].map(([, name, value]) => [name, value]));
}

test.each([
  ['op', '-O'],
  ['opc', '-o'],
])('Milenage with %s agrees with osmo-auc-gen on random inputs', (name, flag) => {
  for (let round = 0; round < 50; round++) {
    const [k, operator, amf, rand] = [16, 16, 2, 16].map((size) => randomBytes(size));
    const secret = { k: hex(k), [name]: hex(operator) };
    const sqn = randomInt(64, 2 ** 47);
    const args = ['-k', secret.k, flag, hex(operator), '-f', hex(amf), '-r', hex(rand)];
    const inputs = `${args.join(' ')} -s ${sqn}`;

    const { autn, res, ck, ik, nonce } = makeVector(secret, rand, sqn, hex(amf));
    expect(osmocom([...args, '-s', `${sqn}`]), inputs).toMatchObject({
      AUTN: hex(autn),
      RES: hex(res),
      CK: hex(ck),
      IK: hex(ik),
      'IMS nonce': nonce,
    });

    const auts = hex(Buffer.from(makeAuts(secret, rand, sqn), 'base64'));
    expect(osmocom([...args, '-A', auts])['SQN.MS'], inputs).toBe(`${sqn}`);
  }
});

test('the XOR algorithm agrees with osmo-auc-gen on random inputs', () => {
  for (let round = 0; round < 50; round++) {
    const [k, amf, rand] = [16, 2, 16].map((size) => randomBytes(size));
    const args = ['-k', hex(k), '-f', hex(amf), '-r', hex(rand), '-s', `${randomInt(64, 2 ** 40) * 32}`];
    // For this algorithm it uses another SQN than the one given, and says which.
    const theirs = osmocom(args, 'xor');
    const { autn, res, ck, ik } = makeVector({ k: hex(k), algorithm: 'xor' }, rand, Number(theirs.SQN), hex(amf));
    expect(theirs, args.join(' ')).toMatchObject({ AUTN: hex(autn), RES: hex(res), CK: hex(ck), IK: hex(ik) });
  }
});
