/** Lets a few tasks run at once, and the rest in the order in which they came. */
export class Turns {
  private readonly waiting: Array<() => void> = [];

  constructor(private free: number) {}

  async take<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.free-- <= 0) {
      await new Promise<void>((begin) => this.waiting.push(begin));
    }
    try {
      return await task();
    } finally {
      this.free++;
      this.waiting.shift()?.();
    }
  }
}
