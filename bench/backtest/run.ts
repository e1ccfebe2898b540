// `npm run backtest [-- --tuning] [--brief] [--method NAME]` scores the projection on real traffic. See docs/projection.md.
import { parseArgs } from 'node:util';

import { messageOf } from '../../src/engine/errors';
import { plural } from '../../src/format/sentences';
import { ABILENE, DATA_FOLDER, hasData, WIKIPEDIA } from '../../tests/support/sharedData';
import { calibrationOf } from './calibration';
import { movesAfterBurst, scoreAfterRise } from './changes';
import { type CycleSet, cycleSets, growing } from './cycles';
import { DAYS, type Score, score } from './score';
import { movesOnSummaries } from './summaries';

const HEADINGS = ['After', 'Projection', 'Figure so far', 'Band held', 'Band width', 'Error ratio'];

const printRow = (cells: string[]) => console.log(cells.map((cell) => cell.padStart(15)).join(''));

const percent = (share: number) => `${(share * 100).toFixed(1)}%`;

const printScore = (label: string, { error, baseline, held, width }: Score) =>
  printRow([label, ...[error, baseline, held, width].map(percent), (error / baseline).toFixed(2)]);

function reportStages({ name, cycles }: CycleSet): void {
  console.log(`\n${name}: ${cycles.length} cycles`);
  printRow(HEADINGS);
  DAYS.forEach((day) => printScore(plural(day, 'day'), score(cycles, [day])));
  printScore('all', score(cycles));
}

function reportEvents({ name, cycles }: CycleSet): void {
  for (const factor of [1.5, 2]) {
    console.log(`\n${name}, after a lasting rise of ${(factor - 1) * 100}%:`);
    printRow(HEADINGS);
    [1, 3, 9].forEach((days) => printScore(plural(days, 'day'), scoreAfterRise(cycles, factor, days)));
  }
  const { projection, floor, within } = movesAfterBurst(cycles);
  console.log(`\n${name}, after a burst of four hours:`);
  console.log(`The projection moves ${percent(projection)} and the floor ${percent(floor)}.`);
  console.log(`In ${percent(within)} of trials the projection rises no more than the floor.`);
}

function reportCalibration({ name, cycles }: CycleSet): void {
  console.log(`\n${name}, chance of ending over the commit:`);
  printRow(['Chance', 'Trials', 'Mean given', 'Happened']);
  for (const { from, to, trials, given, happened } of calibrationOf(cycles)) {
    printRow([`${from * 100} to ${to * 100}%`, String(trials), percent(given), percent(happened)]);
  }
}

function reportSummaries({ name, cycles }: CycleSet): void {
  const { usual, large, width } = movesOnSummaries(cycles);
  console.log(`\n${name}, from the busiest slots and hourly means:`);
  console.log(`The projection moves ${percent(usual)}, and in one trial of ten ${percent(large)} or more.`);
  console.log(`The band is ${percent(width)} as wide.`);
}

function run(): void {
  const options = { tuning: { type: 'boolean' }, brief: { type: 'boolean' }, method: { type: 'string' } } as const;
  const { tuning, brief, method } = parseArgs({ options }).values;
  const missing = [ABILENE, WIKIPEDIA].filter((file) => !hasData(file));
  if (missing.length > 0) {
    throw new Error(`The backtest needs ${missing.join(' and ')} in ${DATA_FOLDER}. See docs/testing.md.`);
  }
  const sets = cycleSets(tuning ? 'tuning' : 'test', { method });
  console.log(`Median error against the final figure, on months ${tuning ? '' : 'not '}used for tuning`);
  sets.forEach(reportStages);
  if (!brief) {
    sets.map((set) => growing(set, 0.3)).forEach(reportStages);
    sets.forEach(reportEvents);
    sets.forEach(reportCalibration);
    // Wikipedia's slots are hours already.
    reportSummaries(sets[0]);
  }
}

try {
  run();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
