/** Lends arrays of slots, and takes them all back at once. Fresh memory costs more than filling it. */
export class Room {
  private readonly arrays: Float64Array[] = [];
  private lent = 0;

  /** It may hold old values. */
  lend(count: number): Float64Array {
    if (this.arrays[this.lent]?.length !== count) {
      this.arrays[this.lent] = new Float64Array(count);
    }
    return this.arrays[this.lent++];
  }

  takeBack(): void {
    this.lent = 0;
  }
}
