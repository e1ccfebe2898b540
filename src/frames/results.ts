import type { DataFrame } from '@grafana/data';

import type { Stored } from '../pipeline/table';
import type { FrameMeta } from './write';

// Views read results through these, and from nothing else. A snapshot drops keys whose value is null,
// so test a figure with `isKnown`, never against null.

export const frameMetaOf = (frame: DataFrame): FrameMeta | undefined => frame.meta?.custom?.burstline;

/** The frames of one analysis, and what they have in common. */
export interface Results extends Omit<FrameMeta, 'details'> {
  frames: DataFrame[];
}

/** Grafana empties a frame's arrays once the panel gets other data, and a view stays up while the next figures load. */
const copyOf = (frame: DataFrame): DataFrame => ({
  ...frame,
  fields: frame.fields.map((field) => ({ ...field, values: field.values.slice() })),
});

/** Ours among a panel's frames, by analysis in the order of the queries. */
export function resultsIn(frames: DataFrame[]): Results[] {
  const results = new Map<string, Results>();
  for (const frame of frames) {
    const frameMeta = frameMetaOf(frame);
    if (frameMeta) {
      const same = results.get(frameMeta.analysis);
      const isNewQuery = same?.frames.every(({ refId }) => refId !== frame.refId);
      results.set(frameMeta.analysis, {
        ...(same ?? frameMeta),
        caveats: same ? [...same.caveats, ...(isNewQuery ? frameMeta.caveats : [])] : frameMeta.caveats,
        frames: [...(same?.frames ?? []), copyOf(frame)],
      });
    }
  }
  return [...results.values()];
}

export const framesNamed = ({ frames }: Results, name: string): DataFrame[] =>
  frames.filter((frame) => frame.name === name);

/** The rows of every frame of a name. */
export const rowsOf = <Row>(results: Results, name: string): Array<Stored<Row>> =>
  framesNamed(results, name).flatMap(({ fields, length }) => {
    // Copies of one object are several times quicker to fill than new ones, which counts at 10,000 rows.
    const blank = Object.fromEntries(fields.map((field) => [field.name, null]));
    return Array.from({ length }, (_, row) => {
      const cells: Record<string, unknown> = { ...blank };
      fields.forEach((field) => (cells[field.name] = field.values[row]));
      return cells as Stored<Row>;
    });
  });

/** What the analysis put in a table's `details`. */
export const detailsOf = <Details>(frame: DataFrame): Details => frameMetaOf(frame)?.details as Details;

/** The values of a field, with null where unknown, or undefined if there is no such field. */
export const valuesOf = (frame: DataFrame, name: string): Array<number | null> | undefined =>
  frame.fields.find((field) => field.name === name)?.values;
