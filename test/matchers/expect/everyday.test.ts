import { describe, expect, test } from 'vitest';
import { sip } from '../../../matchers/index.ts';
import { passes } from '../../harness/run.ts';

const invite = sip`
  INVITE sip:b@example.com SIP/2.0
  v: SIP/2.0/UDP [2001:db8::1]:5060;rport;branch=z9hG4bK1
  f: "A" <sip:a@EXAMPLE.com>;tag=1
  Route: <sip:p.example.com;lr>
  Route: <sip:s.example.com;lr>
  Call-ID: Abc
  CSeq: 1   INVITE
  k: 100rel, Path
  Expires: 0600
  Authorization: Digest username="a", nonce=""
  Content-Type: application/sdp
  Content-Length: auto

  v=0
  b=AS:41
  m=video 9 RTP/AVP 31
  a=sendonly
  m=audio 9 RTP/AVP 97 0
  a=rtpmap:97 AMR/8000
  a=ptime:20
`;
const busy = sip`
  SIP/2.0 486 Busy Here
  CSeq: 1 INVITE
`;

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error;
  }
  throw new Error('The assertion held');
}

describe.each([
  ['toHaveMethod', invite, [['INVITE']], [['invite'], ['BYE']]],
  ['toHaveStatus', busy, [[486], ['4xx'], [[480, 486]]], [[480], ['2xx']]],
  ['toHaveStatus', invite, [], [[200]]],
  [
    'toHaveHeader',
    invite,
    [
      ['Supported'],
      ['supported', 'path'],
      ['Supported', '100rel,path'],
      ['Via', 'SIP/2.0/UDP [2001:db8:0::1]:5060;branch=z9hG4bK1;rport'],
      ['From', 'sip:a@example.com'],
      ['From', '<sip:a@example.com>;tag=1'],
      ['Route', '<sip:p.example.com;lr>,<sip:s.example.com;lr>'],
      ['Expires', 600],
      ['CSeq', '1 INVITE'],
      ['Authorization', 'Digest nonce=""'],
      ['Call-ID', /^A/g],
      ['Call-ID', expect.stringContaining('bc')],
    ],
    [
      ['Require'],
      ['Require', /.*/],
      ['Supported', 'pat'],
      ['From', 'sip:A@example.com'],
      ['From', '<sip:a@example.com>;tag=2'],
      ['Route', '<sip:s.example.com;lr>,<sip:p.example.com;lr>'],
      ['Call-ID', 'abc'],
      ['Authorization', 'Digest username="A"'],
    ],
  ],
  [
    'toHaveSdp',
    invite,
    [[], [{ media: 'audio', codecs: ['amr/8000', 'PCMU'], lines: ['a=ptime:20', /^b=AS:/] }]],
    [
      [{ media: 'text' }],
      [{ codecs: ['AMR/16000'] }],
      [{ codecs: ['AM'] }],
      [{ media: 'audio', lines: ['a=sendonly'] }],
    ],
  ],
  ['toHaveSdp', busy, [], [[]]],
  [
    'toFollowFlow',
    [invite, busy, invite],
    [[['INVITE', 486]], [['4xx INVITE', 'INVITE']], [['INVITE', 486, 'INVITE'], { exact: true }]],
    [[[486, 486]], [['486 BYE']], [['INVITE', 486], { exact: true }]],
  ],
])('%s', (name, subject, met, unmet) => {
  for (const args of met) {
    test(`holds for ${JSON.stringify(args)}`, () => {
      expect(subject)[name](...args);
      expect({ subject }).toEqual({ subject: expect[name](...args) });
      expect(() => expect(subject).not[name](...args)).toThrow('was expected not to');
    });
  }
  for (const args of unmet) {
    test(`fails, with a diff, for ${JSON.stringify(args)}`, () => {
      expect(subject).not[name](...args);
      expect({ subject }).toEqual({ subject: expect.not[name](...args) });
      const { message, expected, actual } = failureOf(() => expect(subject)[name](...args));
      expect(message).toMatch(/expected {2}.+\n +received {2}.+/);
      expect(actual).not.toEqual(expected);
    });
  }
});

test('toConformTo and the timing matchers work as asymmetric matchers, and a trace is a flow', () =>
  passes(async ({ core, ue }) => {
    const { register, accepted } = await core.preamble.register(ue);
    expect([register, register, accepted]).toEqual([
      expect.toConformTo('generic_Auth_REGISTER'),
      expect.not.toConformTo('generic_BYE'),
      expect.toArriveWithin(1, { after: register }),
    ]);
    expect(core.trace).toFollowFlow(['REGISTER', 401, '200 REGISTER', 'NOTIFY']);
    expect(core.trace).not.toFollowFlow(['NOTIFY', 'SUBSCRIBE']);
  }));

test.each([
  [() => expect(invite).not.toHaveMethod(), 'needs a method'],
  [() => expect(busy).not.toHaveStatus('486'), 'needs a status'],
  [() => expect(invite).not.toHaveHeader('Via:'), 'without a colon'],
  [() => expect(invite).not.toHaveHeader('Via', ['a']), 'needs a string, a number'],
  [() => expect(invite).not.toHaveSdp({ codec: 'AMR' }), '`codecs`'],
  [() => expect([invite]).not.toFollowFlow(['invite']), 'A step of a flow'],
  [() => expect(invite).not.toConformTo('generic_CANCLE'), 'Did you mean "generic_CANCEL"'],
  [() => expect('hello').not.toHaveMethod('BYE'), 'neither a SIP request line'],
])('a wrong argument throws under .not (%#)', (assertion, message) => {
  expect(assertion).toThrow(message);
});
