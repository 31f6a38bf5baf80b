import { expect, test } from 'vitest';
import { variantsOf } from '../../plugin/definition.ts';
import { settle } from '../../plugin/settings.ts';

test.each([
  [{ strcit: true }, {}, /`strcit` in the options is unknown\. The valid names are: ue, declaration/],
  [{ strict: 'yes' }, {}, /`strict` in the options is "yes", but must be true or false/],
  [{ declaration: { auth: ['md5'] } }, {}, /`declaration.auth.0` .* is "md5"\. The valid values are: aka, digest/],
  [{ declaration: { auth: 'aka' } }, {}, /must be a list of one or more of: aka, digest/],
  [{ declaration: { timers: 'lte' } }, {}, /The valid values are: radio, rfc3261/],
  [
    { declaration: { timers: { t1: 0, t2: 4 } } },
    {},
    /`declaration.timers.t1` .* above 0\.\n`declaration.timers.t4` .* is missing/,
  ],
  [{ subscriber: { op: '0'.repeat(32), opc: '0'.repeat(32) } }, {}, /both `op` and `opc`/],
  [{ network: { address: '0.0.0.0' } }, {}, /one IP address of this machine/],
  [{ suites: ['ipv6'] }, {}, /The valid values are: ipv6-ready, 3gpp/],
  [{ ue: () => {} }, {}, /the name of a driver or the path of a driver module/],
  [{}, { IMS_UE: 'barsip' }, /IMS_UE is "barsip"\. The valid values are: reference, baresip/],
  [{}, { IMS_TRANSPORT: 'sctp' }, /IMS_TRANSPORT is "sctp"\. The valid values are: udp, tcp/],
  [{}, { IMS_CLOCK: 'fast' }, /IMS_CLOCK is "fast"/],
])('%j with %j is refused', (options, env, message) => {
  expect(() => settle(options, '.', env)).toThrow(message);
});

test('a wrong key is named but not shown', () => {
  expect(() => settle({ subscriber: { k: 'abc123' } }, '.', {})).toThrow(
    /^(?!.*abc123).*`subscriber.k` .* 32 hexadecimal digits/,
  );
});

test('environment variables override the options', () => {
  const env = { IMS_UE: 'baresip', IMS_TRANSPORT: 'tcp', IMS_CLOCK: 'real', IMS_STANDARD: 'sip' };
  expect(settle({ ue: 'reference', declaration: { standard: 'ims', patience: 3 } }, '.', env)).toMatchObject({
    ue: 'baresip',
    declaration: { transports: ['tcp'], clock: 'real', standard: 'sip', patience: 3 },
  });
});

test('the default identities move to the subscriber’s domain, and OPc displaces the default OP', () => {
  const { subscriber } = settle({ subscriber: { publicId: 'sip:a@example.org', opc: '1'.repeat(32) } }, '.', {});
  expect(subscriber).toMatchObject({ domain: 'example.org', privateId: 'UEa1_private@example.org', op: undefined });
});

test('a profile declares a test for each authentication and transport', () => {
  const ids = (definition, selected) => variantsOf({ id: 'P', title: '', ...definition }, selected).map(({ id }) => id);
  expect(ids({ auth: ['aka', 'digest'] })).toEqual(['P-AKA', 'P-DIP']);
  expect(ids({ auth: 'digest', transports: ['udp', 'tcp'] })).toEqual(['P-UDP', 'P-TCP']);
  expect(ids({ transports: ['udp', 'tcp'] }, 'tcp')).toEqual(['P-TCP']);
  expect(() => ids({ needs: ['prack'] })).toThrow(
    /`needs.0` in the profile P is "prack"\. The valid values are: reg-event/,
  );
});
