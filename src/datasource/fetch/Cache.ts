/** What is held of one query's answers. */
interface Held {
  readonly bytes: number;
  readonly isInUse: boolean;
}

/** Enough for 2,000 series of a month. */
const MOST_BYTES = 400e6;
const MOST_QUERIES = 100;

/** The stocks of recent queries. Those longest unused make way. */
export class Cache {
  private readonly stocks = new Map<string, Held>();

  constructor(private readonly mostBytes = MOST_BYTES) {}

  stockFor<Stock extends Held>(key: string, Kind: new () => Stock): Stock {
    const held = this.stocks.get(key);
    const stock = held instanceof Kind ? held : new Kind();
    this.stocks.delete(key);
    this.stocks.set(key, stock);
    return stock;
  }

  trim(): void {
    let bytes = [...this.stocks.values()].reduce((total, stock) => total + stock.bytes, 0);
    for (const [key, stock] of this.stocks) {
      if ((bytes > this.mostBytes || this.stocks.size > MOST_QUERIES) && !stock.isInUse) {
        bytes -= stock.bytes;
        this.stocks.delete(key);
      }
    }
  }
}
