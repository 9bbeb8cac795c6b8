/** A number with a decimal comma or point, as a phone's keyboard gives either. Null for anything else. */
export function parseDecimal(typed: string): number | null {
  const text = typed.trim().replace(/^[−–]/, '-').replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : null;
}
