import type { Adapter } from './adapter';

/** Files, and TestData's CSV scenarios. Each request returns the whole file, unless the query mentions the range. */
export const csv: Adapter = {
  types: /testdata|csv|infinity|googlesheets/,
  plan(query) {
    const isFile = query.scenarioId === undefined || /^csv_(content|file)$|^raw_frame$/.test(String(query.scenarioId));
    const followsRange = /\$\{?__(from|to|time|unix|iso)|"useTimeFilter":true/.test(JSON.stringify(query));
    return { ignoresRange: isFile && !followsRange };
  },
};
