import { type DataFrame, FieldType } from '@grafana/data';

import { clamp } from '../../engine/math/statistics';
import { DAY, HOUR, MINUTE, type Period } from '../../engine/time/grid';
import { countPoints, lengthOfTime, longestFrame } from './measure';

/** An answer of 500,000 points is some 15 MB of JSON. Many series get more, since each costs its labels every time. */
const pointsFor = (series: number) => clamp(1000 * series, 500_000, 1_000_000);
const LONGEST = 8 * DAY;

/** The newest chunk is this long. It shows how much the source holds, and is all that a refresh asks for again. */
export const RECENT = 2 * HOUR;

export const lengthOf = ({ from, to }: Period): number => to - from;

/** Cuts periods into chunks, newest first, sized by what the source has answered and refused. */
export class Chunker {
  private readonly left: Period[];
  private length = RECENT;
  private ceiling: number;
  private isFirst = true;
  /** Points a millisecond, in the fullest answer so far. */
  density = 0;

  constructor(
    periods: Period[],
    private readonly step: number,
    longest = LONGEST
  ) {
    this.left = [...periods];
    this.ceiling = Math.min(longest, Math.max(LONGEST, 100 * step));
  }

  get timeLeft(): number {
    return this.left.reduce((total, period) => total + lengthOf(period), 0);
  }

  get chunksLeft(): number {
    return this.timeLeft / this.ceiling;
  }

  next(): Period | undefined {
    const period = this.left.pop();
    if (!period) {
      return undefined;
    }
    const length = Math.max(this.step, Math.min(this.length, this.ceiling));
    // Round borders keep the buckets of a query's own grouping whole.
    const unit = [DAY, HOUR, 5 * MINUTE, MINUTE].find((round) => 2 * round <= length) ?? this.step;
    const round = this.isFirst ? Math.floor : Math.ceil;
    const from = Math.max(period.from, round((period.to - length) / unit) * unit);
    this.isFirst = false;
    if (from > period.from) {
      this.left.push({ from: period.from, to: from });
    }
    return { from, to: period.to };
  }

  /** Learns from the answer to a request for a range. */
  learn(frames: DataFrame[], asked: Period): void {
    const [points, covered] = [countPoints(frames), lengthOfTime(frames)];
    if (covered > 2 * lengthOf(asked) + 30 * this.step + DAY && points > 100) {
      // The source ignores the range, so every further chunk would bring the same rows again.
      this.length = this.ceiling = Infinity;
    } else if (this.length < Infinity) {
      this.density = Math.max(this.density, points / Math.max(covered || lengthOf(asked), lengthOf(asked) / 8));
      // Rows that are told apart by text take several times as long to read.
      const isLong = frames.some(({ fields }) => fields.some(({ type }) => type === FieldType.string));
      const most = isLong ? pointsFor(0) / 5 : pointsFor(points / Math.max(1, longestFrame(frames)));
      this.length = this.density > 0 ? most / this.density : 4 * this.length;
    }
  }

  /** Takes back a chunk that was too much for the source. */
  halve(chunk: Period): void {
    this.ceiling = Math.min(this.ceiling, lengthOf(chunk) / 2);
    this.isFirst = false;
    this.left.push(chunk);
  }
}
