import * as v from 'valibot';
import { mustBe } from '../fixtures/validate.ts';

export function whole(min: number, max: number): v.GenericSchema<number> {
  const message = mustBe(`a whole number from ${min} to ${max}`);
  return v.pipe(
    v.number(message),
    v.check((value) => Number.isInteger(value) && value >= min && value <= max, message),
  );
}

export function text(pattern: RegExp, what: string): v.GenericSchema<string> {
  return v.pipe(v.string(mustBe(what)), v.regex(pattern, mustBe(what)));
}

/** Without the keys whose value is undefined, so that spreading it keeps the defaults beneath. */
export function stated<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;
}
