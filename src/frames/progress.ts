import type { DataFrame } from '@grafana/data';

/** What a long query shows meanwhile. Core panels put its notice in their header. */
export const progressFrame = (progress: number, refId: string): DataFrame => ({
  name: 'progress',
  refId,
  length: 0,
  fields: [],
  meta: {
    notices: [{ severity: 'info', text: `Loading the whole period: ${Math.floor(progress * 100)}%` }],
    custom: { burstlineProgress: progress },
  },
});

/** From 0 to 1 while a long query runs. */
export const progressIn = (frames: DataFrame[]): number | undefined =>
  frames.find(({ name }) => name === 'progress')?.meta?.custom?.burstlineProgress;
