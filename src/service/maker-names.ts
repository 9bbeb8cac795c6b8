/** The names that canboat knows, by manufacturer code. */
export async function loadMakerNames(): Promise<Record<number, string>> {
  const { getEnumeration } = await import('@canboat/ts-pgns/lookups');
  const makers = getEnumeration('MANUFACTURER_CODE')?.EnumValues ?? [];
  return Object.fromEntries(makers.map(({ Value, Name }) => [Value, Name]));
}
