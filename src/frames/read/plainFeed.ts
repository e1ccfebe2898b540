import type { DataFrame } from '@grafana/data';

import type { Feed } from '../../analysis/input/feed';
import type { Source } from '../../analysis/model/source';
import { meterPieces } from '../../engine/metering/pieces';
import type { Work } from '../../engine/work';
import type { Origin } from './naming';
import { readSeries } from './readSeries';

/** A feed of frames that are already here, such as a panel's own series. It serves any grid. */
export function* plainFeed(
  frames: DataFrame[],
  source: Source,
  originOf: (frame: DataFrame) => Origin = () => ({})
): Work<Feed> {
  const { series, caveats } = yield* readSeries(frames, source, originOf);
  return {
    caveats,
    series: [...series].map(([info, readings]) => ({
      ...info,
      meter: (grid, room) => meterPieces([{ readings }], info.spec, grid, room),
    })),
  };
}
