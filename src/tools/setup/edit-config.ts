import { parse, patch } from '@decimalturn/toml-patch';

/** Keys above the first table. Undefined leaves a key as it is. */
export type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

/** Sets keys, and keeps every other key and comment. A new key takes the place of the template's example. */
export function editConfig(text: string, settings: Settings, template: string): string {
  const before = parse(text) as Record<string, unknown>;
  const changes = Object.entries(settings).filter(([, value]) => value !== undefined);
  let edited = text;
  for (const [key] of changes.filter(([key]) => !(key in before))) {
    const example = template.split('\n').find((line) => line.startsWith(`#${key} = `));
    const lines = edited.split(/(?<=\n)/);
    const index = lines.findIndex((line) => line.trim() === example || line.trim().startsWith('['));
    const line = lines[index];
    if (line?.startsWith('#') === true) edited = lines.with(index, line.slice(1)).join('');
  }
  const result = patch(edited, { ...(parse(edited) as object), ...Object.fromEntries(changes) });
  return result.endsWith('\n') ? result : `${result}\n`;
}
