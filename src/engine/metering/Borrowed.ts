import type { Flaw, Readings } from './readings';

const NO_FLAWS: readonly Flaw[] = [];

/** Readings whose values stay in the source's own array, from `skip` on, until something needs a copy. */
export class Borrowed implements Readings {
  readonly flaws = NO_FLAWS;

  constructor(
    readonly times: Float64Array,
    public source: number[] | Float64Array,
    public skip: number,
    readonly evenStep?: number
  ) {}

  get values(): Float64Array {
    if (Array.isArray(this.source)) {
      const own = new Float64Array(this.times.length);
      this.copyTo(own, 0, 0, own.length);
      [this.source, this.skip] = [own, 0];
    }
    return this.source;
  }

  /** Copies rows `first` up to `end` into `target`, from `at` on. */
  copyTo(target: Float64Array, at: number, first: number, end: number): void {
    const { source, skip } = this;
    if (!Array.isArray(source)) {
      return target.set(source.subarray(first, end), at);
    }
    for (let row = first + skip, last = end + skip; row < last; row++) {
      target[at++] = source[row];
    }
  }
}
