import * as v from 'valibot';

/** An object that refuses a key it does not know, and lists those that it does. */
export function record<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  const names = Object.keys(entries).join(', ');
  return v.strictObject(entries, (issue: v.StrictObjectIssue) => {
    if (issue.expected === 'never') return `is unknown. The valid names are: ${names}`;
    return issue.expected === 'Object' ? `is ${issue.received}, but must be an object with: ${names}` : 'is missing';
  });
}

export function oneOf<const Options extends v.PicklistOptions>(
  options: Options,
): v.PicklistSchema<Options, v.ErrorMessage<v.PicklistIssue>> {
  return v.picklist(
    options,
    (issue: v.PicklistIssue) => `is ${issue.received}. The valid values are: ${options.join(', ')}`,
  );
}

/** Words the issue of a value that is not what it has to be. */
export function mustBe(what: string): (issue: v.BaseIssue<unknown>) => string {
  return (issue) => `is ${issue.received}, but must be ${what}`;
}

/** Returns the checked value, or throws an error that names each wrong part of it. `subject` names the whole. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  subject: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { message: (issue) => mustBe(`of type ${issue.expected}`)(issue) });
  if (result.success) return result.output;
  const problems = result.issues.map((issue) => {
    const path = v.getDotPath(issue);
    return `${path ? `\`${path}\` in ${subject}` : subject} ${issue.message}.`;
  });
  throw new TypeError(`vitest-ims: ${problems.join('\n')}`);
}
