import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Real traffic is not part of the project: see docs/testing.md for where it comes from. */
export const DATA_FOLDER = process.env.BURSTLINE_DATA ?? join(process.cwd(), '../shared/data');

export const hasData = (file: string) => existsSync(join(DATA_FOLDER, file));

/** The columns of a plain, comma-separated data file by header, as text. */
export function readTextColumns(file: string): Record<string, string[]> {
  const bytes = readFileSync(join(DATA_FOLDER, file));
  const text = (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, column) => [name, rows.map((row) => row[column])]));
}

/** The same as numbers, with the columns that hold times turned from seconds into milliseconds. */
export function readColumns(file: string): Record<string, number[]> {
  return Object.fromEntries(
    Object.entries(readTextColumns(file)).map(([name, cells]) => [
      name,
      cells.map((cell) => Number(cell) * (name.endsWith('time') ? 1000 : 1)),
    ])
  );
}

export const ABILENE = 'abilene_2004_nodes_5min.csv.gz';
export const WIKIPEDIA = 'wikipedia_en_2010_2015_hourly.csv.gz';
