import { SaxesParser } from 'saxes';
import { limits } from './limits.ts';

/** Why a document is not well formed, or is past a limit. No entity is ever expanded. */
export function xmlFault(text: string): string | undefined {
  const parser = new SaxesParser();
  let depth = 0;
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) parser.fail('the document declares entities, which are never expanded.');
  });
  parser.on('opentagstart', () => {
    if (++depth > limits.nesting) parser.fail(`more than ${limits.nesting} levels of elements, which is the limit.`);
  });
  parser.on('closetag', () => depth--);
  try {
    parser.write(text).close();
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
