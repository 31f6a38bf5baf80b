import { type AkaSecret, akaSecretOf } from '../../auth/aka.ts';
import type { AuthField } from '../../sip/fields.ts';
import type { Message } from '../../sip/message.ts';
import type { Wire } from '../../trace/packet.ts';
import { type Auth, type Feature, features, type Setting, type Standard, type Timers } from '../../trace/setting.ts';
import type { DialogFacts } from './dialogs.ts';
import type { Snapshot } from './history.ts';
import { authShownBy, type RegistrationFacts } from './registration.ts';
import type { Sent, TransactionFacts } from './transactions.ts';

/** Each key is present, even when its value is not. */
type Complete<Facts> = { readonly [Key in keyof Required<Facts>]: Facts[Key] };

/** All that a rule may look at: the message, what came before it, and what is known of the UE and the network. */
export interface Evidence
  extends Complete<TransactionFacts & DialogFacts & Omit<RegistrationFacts, 'seenAuth' | 'privateId'>> {
  readonly message: Message;
  readonly wire: Wire | undefined;
  readonly time: number | undefined;
  readonly auth: Auth | undefined;
  readonly standard: Standard;
  readonly features: readonly Feature[];
  readonly timers: Timers | undefined;
  readonly proxyNames: readonly string[] | undefined;
  /** Whether the network carries ESP. */
  readonly esp: boolean;
  /** These three are the subscriber's, or else those of the UE's previous REGISTER. */
  readonly publicId: string | undefined;
  readonly privateId: string | undefined;
  readonly domain: string | undefined;
  readonly password: string | undefined;
  readonly akaSecret: AkaSecret | undefined;
  /** The message's Authorization: the row for the realm of the last challenge, or else the first. */
  readonly credentials: AuthField | undefined;
}

/** What a rule can ask for in `needs`, each with the words for its absence. */
export const absences = {
  wire: 'How the message travelled is not known.',
  time: 'When the message was sent is not known.',
  auth: 'Whether the UE uses AKA or digest is not known.',
  timers: 'The timers of the UE are not known.',
  publicId: 'The public user identity is not known.',
  privateId: 'The private user identity is not known.',
  domain: 'The home domain is not known.',
  password: 'The password is not known.',
  akaSecret: 'The keys of the subscriber are not known.',
  credentials: 'The message has no Authorization.',
  request: 'The request that it answers was not seen.',
  earlierResponses: 'The request that it answers was not seen.',
  responseDelay: 'When the request was sent is not known.',
  requestWire: 'How the earlier request travelled is not known.',
  cancelledRequest: 'The INVITE that it cancels was not seen.',
  acknowledgedRequest: 'The INVITE that it acknowledges was not seen.',
  acknowledgedResponse: 'The response that it acknowledges was not seen.',
  dialog: 'The start of its dialog was not seen.',
  otherForks: 'The start of its dialog was not seen.',
  previousRegister: 'No earlier REGISTER was seen.',
  challenge: 'No challenge to a REGISTER was seen.',
  minExpires: 'No Min-Expires was seen.',
  registration: 'No successful registration was seen.',
  temporarySa: 'No challenge with a usable Security-Server was seen.',
  establishedSa: 'No completed security agreement was seen.',
} as const satisfies Partial<Record<keyof Evidence, string>>;

export type Need = keyof typeof absences;

/** Without a declaration nothing is ruled out but, for a plain SIP UE, what belongs to IMS. 3GPP demands sec-agree. */
function featuresOf(declared: readonly Feature[] | undefined, standard: Standard): readonly Feature[] {
  if (standard === 'sip') return declared ?? ['100rel'];
  return declared ? [...declared, 'sec-agree'] : features;
}

function credentialsOf(message: Message, { challenge }: RegistrationFacts): AuthField | undefined {
  const fields = message.authFields('authorization');
  const realm = challenge?.fields[0]?.params.get('realm');
  return fields.find(({ params }) => params.get('realm') === realm) ?? fields[0];
}

export function gather(sent: Sent, { transaction, dialogs, registering }: Snapshot, setting: Setting): Evidence {
  const { message, wire, time } = sent;
  const { subscriber = {}, standard = 'ims' } = setting;
  const earlier = registering.previousRegister;
  // Spelled out, because one shape of object keeps the rules fast.
  return {
    message,
    wire,
    time,
    auth: setting.auth ?? registering.seenAuth ?? authShownBy(message),
    standard,
    features: featuresOf(setting.features, standard),
    timers: setting.timers,
    proxyNames: setting.proxyNames,
    esp: setting.esp ?? false,
    publicId: subscriber.publicId ?? earlier?.to?.uri.text,
    privateId: subscriber.privateId ?? registering.privateId,
    domain: subscriber.domain ?? (earlier?.uri?.host || undefined),
    password: subscriber.password,
    akaSecret: akaSecretOf(subscriber),
    credentials: credentialsOf(message, registering),
    request: transaction.request,
    earlierResponses: transaction.earlierResponses,
    responseDelay: transaction.responseDelay,
    cancelledRequest: transaction.cancelledRequest,
    acknowledgedRequest: transaction.acknowledgedRequest,
    acknowledgedResponse: transaction.acknowledgedResponse,
    requestWire: transaction.requestWire,
    branchOwner: transaction.branchOwner,
    dialog: dialogs.dialog,
    otherForks: dialogs.otherForks,
    previousRegister: earlier,
    registerResponse: registering.registerResponse,
    challenge: registering.challenge,
    nonces: registering.nonces,
    minExpires: registering.minExpires,
    registration: registering.registration,
    temporarySa: registering.temporarySa,
    establishedSa: registering.establishedSa,
    oldSa: registering.oldSa,
  };
}
