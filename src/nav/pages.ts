import type { Origin } from './quantity.js';
import type { Source } from './source.js';

/** Several times the pages that a receiver of every constellation and signal sends. */
const MOST_PAGES = 256;

interface Page<Content> {
  readonly source: Source;
  readonly part: number;
  readonly arrivedMs: number;
  readonly content: Content;
}

/** The latest of each part of each source's list. A page that is lost leaves its predecessor until that is stale. */
export class Pages<Content> {
  /** Oldest first. */
  private readonly pages: Page<Content>[] = [];

  set({ source, nowMs }: Origin, part: number, content: Content): void {
    this.delete(source, part);
    if (this.pages.push({ source, part, arrivedMs: nowMs, content }) > MOST_PAGES) this.pages.shift();
  }

  delete(source: Source, part: number): void {
    const index = this.pages.findIndex((page) => page.source === source && page.part === part);
    if (index >= 0) this.pages.splice(index, 1);
  }

  /** Newest first. */
  fresh(nowMs: number): Content[] {
    return this.pages
      .filter(({ source, arrivedMs }) => nowMs - arrivedMs < source.lifetimeMs())
      .map(({ content }) => content)
      .reverse();
  }
}
