import { akaSecretOf } from '../auth/aka.ts';
import type { Setting, Standard, SubscriberFacts } from '../trace/setting.ts';
import { CaptureError } from './errors.ts';

export interface CaptureOptions {
  /** The address of each UE, with a port if need be. Without it the UEs are found from the messages. */
  readonly ue?: string | readonly string[] | undefined;
  /** `ims` unless the file is one of ours and says otherwise. */
  readonly standard?: Standard | undefined;
  /** `k` with `op` or `opc` opens ESP and verifies AKA. `password` verifies digest. */
  readonly subscriber?: SubscriberFacts | undefined;
  /** The text of an `esp_sa` file. */
  readonly espKeys?: string | undefined;
}

const names = ['ue', 'standard', 'subscriber', 'espKeys'];

function faultOfKeys(subscriber: SubscriberFacts): string | undefined {
  const { k, op, opc } = subscriber;
  const wrong = Object.entries({ K: k, OP: op, OPc: opc }).find(
    ([, key]) => !/^[\da-f]{32}$/i.test(key ?? '0'.repeat(32)),
  );
  if (wrong) return `${wrong[0]} has to be 32 hexadecimal digits.`;
  if (op !== undefined && opc !== undefined) return 'Give OP or OPc, not both.';
  return akaSecretOf(subscriber) || (k ?? op ?? opc) === undefined ? undefined : 'K and one of OP and OPc go together.';
}

export function assertOptions(options: CaptureOptions): void {
  const { standard = 'ims', subscriber = {} } = options;
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  const fault =
    (unknown && `There is no option "${unknown}". The options are: ${names.join(', ')}.`) ||
    (standard !== 'ims' &&
      standard !== 'sip' &&
      `The standard is ${JSON.stringify(standard)}, and has to be ims or sip.`) ||
    faultOfKeys(subscriber);
  if (fault) throw new CaptureError(fault);
}

/** What the user gives, laid over what the file says of itself. */
export function settingFor({ standard, subscriber }: CaptureOptions, stated: Setting = {}): Setting {
  return { ...stated, standard: standard ?? stated.standard, subscriber: { ...stated.subscriber, ...subscriber } };
}
