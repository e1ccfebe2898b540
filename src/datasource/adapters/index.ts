import type { Adapter, Plan, Target, Wanted } from './adapter';
import { csv } from './csv';
import { graphite } from './graphite';
import { influx } from './influx';
import { prometheus } from './prometheus';
import { sql } from './sql';
import { zabbix } from './zabbix';

const ADAPTERS: Adapter[] = [prometheus, influx, graphite, zabbix, sql, csv];

export const planFor = (query: Target, wanted: Wanted): Plan =>
  ADAPTERS.find(({ types }) => types.test(wanted.type))?.plan(query, wanted) ?? {};
