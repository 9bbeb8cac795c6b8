/** An option parser for items with commas between them. Repeating the option adds to the list. */
export function listOf<T>(parseItem: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parseItem(item.trim()))];
}
