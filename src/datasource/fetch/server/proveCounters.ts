// Finds where the server's figures for some counters are in doubt, and fetches raw samples there.
import { addToGroup } from '../../../engine/groupBy';
import type { Piece } from '../../../engine/metering/pieces';
import { clip, concatenate } from '../../../engine/metering/readings';
import { mapEach } from '../../../engine/task';
import type { Period } from '../../../engine/time/grid';
import type { SeriesInfo } from '../../../frames/read/readSeries';
import { inSlices } from '../../../pipeline/run/slices';
import { allOrAbort, mapAtMost } from '../allOrAbort';
import { keyOfSeries } from '../segments';
import { PARALLEL_REQUESTS } from '../UpstreamQuery';
import { askOver } from './ask';
import type { CounterSet } from './CounterSet';
import { falls, irregularScrapes, repeats } from './expressions';
import { patchesFor, planRequests, samplesFor } from './patches';
import { findRegularRuns } from './regularRuns';
import type { ProvenCounter } from './slots';

/** Falls and repeats are looked for in steps of so many slots: coarser is quicker, and makes longer patches. */
const SLOTS_PER_SEARCH = 4;

/** A search for doubts is nearly empty as a rule, but may have a row at every step. */
const STEPS_PER_SEARCH = 1_000_000;

interface Search {
  keys: string[];
  scrape: number;
  /** Whether repeated readings are looked for too. */
  withRepeats: boolean;
  signal: AbortSignal;
}

/** For each series, the times at which it is not scraped regularly, falls, or (if asked) stands still. */
async function findDoubts(set: CounterSet, { keys, scrape, withRepeats, signal }: Search) {
  const doubts = new Map<string, Period[]>();
  const search = SLOTS_PER_SEARCH * set.grid.window;
  // Searches overlap, so that two samples in a row are in one of them, or else are too far apart to be regular.
  const reach = search + 2 * scrape;
  const searches = set.partsOf(keys).flatMap((part) => {
    const counters = set.countersOf(part, scrape);
    const ask = (expr: string, step: number, back: number, ahead: number) => (signal: AbortSignal) =>
      askOver(part.query, expr, set.source.period, {
        step,
        most: Math.ceil(STEPS_PER_SEARCH / part.keys.size),
        isSparse: true,
        signal,
        onRows: ({ key, times }) =>
          part.keys.has(key) &&
          times.forEach((time) => addToGroup(doubts, key, { from: time - back, to: time + ahead })),
      });
    return [
      ask(irregularScrapes(counters), scrape, scrape, scrape),
      ask(falls(counters, reach), search, reach, 0),
      ...(withRepeats ? [ask(repeats(counters, reach), search, reach, 0)] : []),
    ];
  });
  await allOrAbort(searches, signal);
  return doubts;
}

/** Fetches the patches of some series, and finds those whose other slots the server can give. */
async function prove(set: CounterSet, search: Search) {
  const { keys, scrape, withRepeats, signal } = search;
  const { period, reader } = set.source;
  const spacing = { scrape, window: set.grid.window };
  const doubts = await findDoubts(set, search);
  const wanted = new Map(keys.map((key) => [key, patchesFor(doubts.get(key) ?? [], period, spacing)]));
  const { requests, tooMany } = planRequests(wanted, period, scrape);

  const answers = new Map<string, Array<{ range: Period; info: SeriesInfo; pieces: Piece[] }>>();
  const parts = requests.flatMap(({ keys, ...range }) => set.partsOf(keys).map((part) => ({ part, range })));
  await mapAtMost(PARALLEL_REQUESTS, parts, signal, async ({ part, range }, signal) => {
    const found = await set.fetchRaw(part, range, { ...reader, finest: true }, signal);
    found.forEach((pieces, info) => addToGroup(answers, keyOfSeries(info), { range, info, pieces }));
  });

  const proven = new Map<string, ProvenCounter>();
  const miscounted: string[] = [];
  const judge = (key: string) => {
    const own = answers.get(key)!;
    const [{ info }] = own;
    // The server cannot tell two metrics with the same labels apart.
    if (own.some((one) => one.info !== info)) {
      return;
    }
    const patches = wanted.get(key)!.map((patch) => {
      const samples = samplesFor(patch, period, scrape);
      const { pieces = [] } = own.find(({ range }) => range.from <= samples.from && range.to >= samples.to) ?? {};
      return { ...patch, readings: concatenate(pieces.map(({ readings }) => clip(readings, samples))) };
    });
    const changes = set.changesOf(key);
    const evidence = { patches, changes, areRepeatsPatched: withRepeats, spec: info.spec };
    const runs = findRegularRuns(evidence, period, spacing);
    if (runs === 'miscounted') {
      miscounted.push(key);
    } else if (runs !== 'unproven') {
      proven.set(key, { info, patches, runs, scrape, needsSlots: changes > 0 && runs.length > 0 });
    }
  };
  const fetched = keys.filter((key) => !tooMany.has(key) && answers.has(key));
  await inSlices(mapEach(fetched, judge), { signal });
  return { proven, miscounted };
}

/** Those of some counters, all scraped at one interval, whose slots between patches the server can give exactly. */
export async function proveCounters(
  set: CounterSet,
  keys: string[],
  scrape: number,
  signal: AbortSignal
): Promise<Map<string, ProvenCounter>> {
  const first = await prove(set, { keys, scrape, withRepeats: false, signal });
  const second = await prove(set, { keys: first.miscounted, scrape, withRepeats: true, signal });
  return new Map([...first.proven, ...second.proven]);
}
