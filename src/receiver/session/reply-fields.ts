/** The fields after `start` in each line that begins with those whole fields. */
export function fieldsOfEach(lines: readonly string[], start: string): string[][] {
  const wanted = start.split(',');
  return lines
    .map((line) => line.replace(/\*[\da-f]{2}\s*$/i, ''))
    .map((line) => line.split(',').map((field) => field.trim()))
    .filter((fields) => wanted.every((field, index) => fields[index]?.toUpperCase() === field))
    .map((fields) => fields.slice(wanted.length));
}

export function fieldsOf(lines: readonly string[], start: string): string[] | undefined {
  return fieldsOfEach(lines, start)[0];
}

export function numberOf(field: string | undefined): number | null {
  return field !== undefined && /^[+-]?(\d{1,9}\.?\d*|\.\d+)$/.test(field) ? Number(field) : null;
}
