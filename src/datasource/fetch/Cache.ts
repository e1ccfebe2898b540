import { Stock } from './Stock';

/** Enough for 2,000 series of a month. */
const MOST_BYTES = 400e6;
const MOST_QUERIES = 100;

/** The stocks of recent queries. Those longest unused make way. */
export class Cache {
  private readonly stocks = new Map<string, Stock>();

  constructor(private readonly mostBytes = MOST_BYTES) {}

  stockFor(key: string): Stock {
    const stock = this.stocks.get(key) ?? new Stock();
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
