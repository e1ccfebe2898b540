import { framesNamed, type Results, rowsOf } from '../../../frames/results';

/** The rows of the first query's frame of a name, for curves that two queries cannot share and that have no gaps. */
export const firstRows = <Row>(results: Results, name: string): Row[] =>
  rowsOf({ ...results, frames: framesNamed(results, name).slice(0, 1) }, name) as Row[];
