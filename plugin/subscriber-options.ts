import * as v from 'valibot';
import { identitiesOf } from '../fixtures/imsi.ts';
import { defaultSubscriber, type Subscriber } from '../fixtures/subscriber.ts';
import { oneOf, record } from '../fixtures/validate.ts';
import { stated, text, whole } from './option-values.ts';

export interface SubscriberOptions extends Partial<Subscriber> {
  /** Gives `publicId`, `privateId` and `domain`, where they are not stated. */
  readonly imsi?: string;
  /** The digits of the MNC in `imsi`. 2 when absent. */
  readonly mncLength?: 2 | 3;
}

function hex(digits: number): v.GenericSchema<string> {
  // The message leaves the value out, since it may be a key.
  const message = `must be a string of ${digits} hexadecimal digits`;
  return v.pipe(v.string(message), v.regex(new RegExp(`^[\\da-f]{${digits}}$`, 'i'), message));
}

export const subscriberSchema: v.GenericSchema<SubscriberOptions> = v.pipe(
  record({
    publicId: v.optional(text(/^sips?:[^\s@<>"]+@[^\s@<>"]+$/, 'a SIP URI such as sip:alice@example.com')),
    privateId: v.optional(text(/^[^\s"]+$/, 'a user name such as alice@example.com')),
    domain: v.optional(text(/^[a-z\d][a-z\d.-]*$/i, 'a domain name')),
    imsi: v.optional(text(/^\d{7,15}$/, 'a string of 7 to 15 digits')),
    mncLength: v.optional(oneOf([2, 3])),
    password: v.optional(v.string('must be a string')),
    k: v.optional(hex(32)),
    op: v.optional(hex(32)),
    opc: v.optional(hex(32)),
    amf: v.optional(hex(4)),
    sqn: v.optional(whole(0, 2 ** 48 - 1)),
    algorithm: v.optional(oneOf(['milenage', 'xor'])),
    resLength: v.optional(whole(4, 16)),
    akaVersion: v.optional(oneOf([1, 2])),
  }),
  v.check(({ op, opc }) => op === undefined || opc === undefined, 'has both `op` and `opc`. Give one of them'),
  v.check(
    ({ algorithm, op, opc }) => algorithm !== 'xor' || (op ?? opc) === undefined,
    'has `op` or `opc`, which the XOR algorithm does not use',
  ),
  v.check(
    ({ algorithm, resLength }) => algorithm === 'xor' || resLength === undefined,
    "has `resLength`, which only `algorithm: 'xor'` uses",
  ),
);

export function settleSubscriber({ imsi, mncLength = 2, ...own }: SubscriberOptions): Subscriber {
  const given = { ...(imsi === undefined ? {} : identitiesOf(imsi, mncLength)), ...stated(own) };
  const domain = given.domain ?? given.publicId?.split('@')[1]?.split(/[:;]/)[0] ?? defaultSubscriber.domain;
  const atHome = (identity: string): string => identity.replace(defaultSubscriber.domain, domain);
  return {
    ...defaultSubscriber,
    domain,
    publicId: atHome(defaultSubscriber.publicId),
    privateId: atHome(defaultSubscriber.privateId),
    op: given.opc === undefined && given.algorithm !== 'xor' ? defaultSubscriber.op : undefined,
    ...given,
  };
}
