import type { DataFrame, DataSourceApi, ScopedVars } from '@grafana/data';
import { getDataSourceSrv, getTemplateSrv } from '@grafana/runtime';
import { firstValueFrom, fromEvent, merge, timer } from 'rxjs';

import { type Period, SECOND } from '../../engine/time/grid';
import { planFor } from '../adapters';
import type { Plan, Target, Wanted } from '../adapters/adapter';
import { SourceFailure } from './failure';
import { Turns } from './turns';
import { askUpstream, variablesFor } from './upstream';

/** Grafana sends five requests at once for the whole page. This leaves one for other panels. */
export const PARALLEL_REQUESTS = 4;
const turns = new Turns(PARALLEL_REQUESTS);

const RETRY_DELAYS = [SECOND / 4, SECOND];

/** Some sources say only in a notice that they left something out. */
function checkNotices(frames: DataFrame[]): void {
  for (const { severity, text } of frames.flatMap(({ meta }) => meta?.notices ?? [])) {
    if (severity !== 'info' && /\blimit(ed)?\b|truncat/i.test(text)) {
      throw new SourceFailure(text, 'size');
    }
    if (severity !== 'info' && /partial|rpc error|unavailable/i.test(text)) {
      throw new SourceFailure(`it gave only part of the answer: ${text}`, 'passing');
    }
  }
}

export const settingsOf = (upstream: DataSourceApi): Wanted['settings'] => ({
  ...getDataSourceSrv().getInstanceSettings(upstream.uid)?.jsonData,
});

/** One query on another data source, ready to be asked for any range. */
export class Line {
  readonly plan: Plan;
  readonly step: number;
  /** The same for lines that get the same answers. */
  readonly key: string;

  constructor(
    readonly upstream: DataSourceApi,
    private readonly query: Target,
    wanted: Omit<Wanted, 'type' | 'settings' | 'resolve'>,
    private readonly scopedVars: ScopedVars
  ) {
    const resolve = (text: string) => this.resolve(text, wanted.step);
    this.plan = planFor(query, { ...wanted, type: upstream.type, settings: settingsOf(upstream), resolve });
    this.step = this.plan.step ?? wanted.step;
    this.key = this.currentKey();
  }

  private resolve(text: string, step: number, format?: string): string {
    const variables = variablesFor({ range: { from: 0, to: 0 }, step, scopedVars: this.scopedVars });
    return getTemplateSrv().replace(text, variables, format);
  }

  private currentKey(): string {
    const { refId, datasource, key, ...query } = this.query;
    return `${this.upstream.uid} ${this.step} ${this.resolve(JSON.stringify(query), this.step, 'json')}`;
  }

  private async askOnce(range: Period, signal: AbortSignal): Promise<DataFrame[]> {
    const { upstream, plan, step, scopedVars } = this;
    // The source fills in variables as each request leaves, and one bill must not mix two customers.
    if (this.currentKey() !== this.key) {
      throw new Error('A variable changed while the traffic was loading. Refresh the panel.');
    }
    const frames = await askUpstream(
      upstream,
      { target: plan.target?.(range) ?? this.query, range, step, scopedVars },
      signal
    );
    if (frames.length === 0 && plan.alwaysHasFrame) {
      throw new SourceFailure('it gave no data, not even an empty result, as when the connection drops', 'passing');
    }
    checkNotices(frames);
    plan.check?.(frames);
    return frames;
  }

  /** The whole answer for a range, after trying again on a passing fault. Rejects with a `SourceFailure`. */
  async ask(range: Period, signal: AbortSignal): Promise<DataFrame[]> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await turns.take(() => this.askOnce(range, signal));
      } catch (error) {
        if (!(error instanceof SourceFailure) || error.cause !== 'passing' || attempt === RETRY_DELAYS.length) {
          throw error;
        }
        await firstValueFrom(merge(timer(RETRY_DELAYS[attempt]), fromEvent(signal, 'abort')));
      }
    }
  }
}
