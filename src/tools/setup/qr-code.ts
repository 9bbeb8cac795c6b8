import { renderUnicodeCompact } from 'uqr';

/** The margin that the standard asks for. */
const BORDER_MODULES = 4;
const WHITE_ON_BLACK = '\x1b[97;40m';
const USUAL_COLOURS = '\x1b[0m';

/** Blocks are the light modules. Without colours of its own, the code is inverted on a light terminal. */
export function qrCode(text: string, hasColours: boolean): string {
  const lines = renderUnicodeCompact(text, { border: BORDER_MODULES }).split('\n');
  return lines
    .map((line) => (hasColours ? `${WHITE_ON_BLACK}${line}${USUAL_COLOURS}\n` : `${line}\n`))
    .join('');
}
