import { printable } from '../../matchers/sip/bytes.ts';

/** Text that is HTML or SVG already. */
export interface Markup {
  readonly markup: string;
}

type Piece = Markup | string | number | undefined | false | readonly Piece[];

function render(piece: Piece): string {
  if (piece === undefined || piece === false) return '';
  if (typeof piece === 'number') return String(piece);
  if (typeof piece === 'string')
    return printable(piece).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return 'markup' in piece ? piece.markup : piece.map(render).join('');
}

/** Every string put into this template is escaped, so that text from the UE stays text. */
export function html(parts: TemplateStringsArray, ...pieces: readonly Piece[]): Markup {
  return { markup: parts.reduce((done, part, i) => done + render(pieces[i - 1]) + part) };
}

/** Escapes text of several lines, and keeps the lines. */
export function lines(text: string): Markup {
  return { markup: text.split(/\r?\n/).map(render).join('\n') };
}
