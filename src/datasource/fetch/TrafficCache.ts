/** What is held of one query's answers. */
interface CacheEntry {
  readonly bytes: number;
  readonly isInUse: boolean;
}

/** Enough for 2,000 series of a month. */
const MOST_BYTES = 400e6;
const MOST_QUERIES = 200;

/** What is held of recent queries' answers. Once it is full, those longest unused are dropped. */
export class TrafficCache {
  private readonly entries = new Map<string, CacheEntry>();

  constructor(private readonly mostBytes = MOST_BYTES) {}

  entryFor<Entry extends CacheEntry>(key: string, Kind: new () => Entry): Entry {
    const held = this.entries.get(key);
    const queryCache = held instanceof Kind ? held : new Kind();
    this.entries.delete(key);
    this.entries.set(key, queryCache);
    return queryCache;
  }

  trim(): void {
    let bytes = [...this.entries.values()].reduce((total, queryCache) => total + queryCache.bytes, 0);
    for (const [key, queryCache] of this.entries) {
      if ((bytes > this.mostBytes || this.entries.size > MOST_QUERIES) && !queryCache.isInUse) {
        bytes -= queryCache.bytes;
        this.entries.delete(key);
      }
    }
  }
}
