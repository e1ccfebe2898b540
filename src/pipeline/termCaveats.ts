// Where a contract and the traffic do not fit each other, or a term is unlikely to mean what it says.
import { adjustmentsIn } from '../engine/bill/amount';
import { totalOf } from '../engine/bill/combine';
import { splitByService } from '../engine/bill/services';
import {
  hasMeasuredSlots,
  hasSamples,
  idleDaysOf,
  measured,
  outOfServiceSlots,
  slotsOf,
  type Usage,
} from '../engine/bill/usage';
import { type Contract, type RatingTerms, servicePeriods } from '../engine/contract/contract';
import { countKnown, sum } from '../engine/math/statistics';
import { slotStart } from '../engine/time/grid';
import { dayOf } from '../engine/time/zone';
import { formatRate, ordinal } from '../format/numbers';
import { listOf, plural } from '../format/sentences';
import { formatPeriod } from '../format/times';
import type { Caveat } from './caveat';

/** Traffic outside the service is passed over below this mean in bit/s, which a link's own keep-alives reach. */
const IDLE_LINK_RATE = 1000;

/** It is also passed over below this share of the traffic within the service, as a test before the hand-over is. */
const NEGLIGIBLE_SHARE = 0.005;

const warning = (kind: string, text: string): Caveat => ({ kind, level: 'warning', text });

function doubtsAbout({ percentile, price }: RatingTerms, service?: string): string[] {
  const subject = service === undefined ? 'The contract' : `The service "${service}"`;
  const doubts: string[] = [];
  if (percentile < 50) {
    const hint =
      percentile <= 1 ? ` For the ${ordinal(percentile * 100)}, write ${Number((percentile * 100).toFixed(6))}.` : '';
    doubts.push(`${subject} bills the ${ordinal(percentile)} percentile, which is below most of the traffic.${hint}`);
  }
  if (price?.kind === 'commit' && price.perMbpsFrom === 'nothing') {
    const traffic = price.commit > 0 ? 'traffic above the commit' : 'traffic';
    doubts.push(`${subject} has no price per Mbit/s, so ${traffic} is free. Give one, or 0 if that is meant.`);
  }
  return doubts;
}

/** Sentences about terms that are valid, but unlikely to be what was agreed. */
export const contractWarnings = (contract: Contract): string[] =>
  contract.services?.flatMap((service) => doubtsAbout(service, service.name)) ?? doubtsAbout(contract);

const isMeasured = (usage: Usage): boolean => usage.ports.some((port) => hasSamples(port, usage));

function outsideService(usage: Usage): Caveat[] {
  const { grid, elapsed, ports, contract } = usage;
  const ranges = outOfServiceSlots(usage);
  const rates = ranges.length > 0 ? totalOf(ports, 'max')?.subarray(0, elapsed) : undefined;
  if (!rates) {
    return [];
  }
  const inside = sum(measured(rates, usage));
  return ranges.flatMap(([first, end]) => {
    const outside = rates.subarray(first, end);
    const mean = sum(outside) / countKnown(outside);
    if (!(mean > IDLE_LINK_RATE && sum(outside) > inside * NEGLIGIBLE_SHARE)) {
      return [];
    }
    const when = formatPeriod(
      { from: slotStart(grid, first), to: Math.min(slotStart(grid, end), usage.period.to) },
      contract.timeZone
    );
    const text = `Traffic outside the service dates is not billed: ${formatRate(mean)} on average in ${when}. Check the start and end dates, or enter the renewal.`;
    return warning('outsideService', text);
  });
}

/** Why a period in service has an amount and no rate. */
function nothingToRank(usage: Usage): Caveat | undefined {
  const { contract, period, ports, elapsed } = usage;
  const when = formatPeriod(period, contract.timeZone);
  const outcome = contract.price
    ? 'There is no rate, and the amount is what is owed at zero traffic.'
    : 'There is no rate.';
  if (!hasMeasuredSlots(usage)) {
    const hasBegun = elapsed > slotsOf(usage.grid, servicePeriods(contract, period)[0])[0];
    const text = `Every slot of ${when} is excluded. ${outcome} Check the dates of the exclusions.`;
    return hasBegun ? warning('allExcluded', text) : undefined;
  }
  const text = `The source has no traffic for this account in ${when}, though it is in service. ${outcome} Check its ports' labels, or give it an end date.`;
  return ports.every((port) => !port.in && !port.out) ? warning('noTraffic', text) : undefined;
}

function serviceMismatches(usage: Usage): Caveat[] {
  const { contract, ports } = usage;
  if (!contract.services) {
    return [];
  }
  const names = contract.services.map(({ name }) => name);
  const strays = ports.flatMap(({ name, service }) =>
    service !== undefined && !names.includes(service) ? `${name} ("${service}")` : []
  );
  const strayText = `The contract has no service for ${listOf(strays)}, so the account's own terms apply. Its services are ${listOf(names)}.`;
  const byPart = splitByService(usage).flatMap(({ service, usage: part }): Caveat[] => {
    if (service !== undefined) {
      const text = `The service "${service}" has no traffic, so it is billed as at zero traffic. Check that a rule puts ports in it.`;
      return isMeasured(part) || !isMeasured(usage) ? [] : [warning('emptyService', text)];
    }
    const others = `In no service: ${listOf(part.ports.map(({ name }) => name))}.`;
    return doubtsAbout(contract).map((doubt) => warning('noService', `${others} ${doubt}`));
  });
  return [...(strays.length > 0 ? [warning('unknownService', strayText)] : []), ...byPart];
}

/** A day without data counts as idle and is not charged, though nothing shows that it was idle. */
function unmeasuredIdleDays(usage: Usage): Caveat[] {
  const days = splitByService(usage).flatMap(({ usage: part }) => {
    const idle = idleDaysOf(part);
    const rates = idle.length > 0 ? totalOf(part.ports, 'max') : undefined;
    const isKnown = (slots: Float64Array) => countKnown(slots) * 2 >= slots.length;
    return rates ? idle.filter((day) => !isKnown(rates.subarray(...slotsOf(usage.grid, day)))) : [];
  });
  const dates = [...new Set(days.map(({ from }) => dayOf(from, usage.contract.timeZone)))];
  const text = `${plural(dates.length, 'day')} with little or no data counted as idle, and not charged: ${listOf(dates)}. Check that there was no traffic.`;
  return dates.length > 0 ? [warning('unmeasuredIdleDays', text)] : [];
}

/** What a bill must say about its terms, given its traffic. */
export function termCaveats(usage: Usage): Caveat[] {
  const { contract, period } = usage;
  const unpriced =
    'The contract has an adjustment in this period and no price, so there is no amount. Give it a price.';
  const always = [
    ...outsideService(usage),
    ...(!contract.price && adjustmentsIn(usage).length > 0 ? [warning('unpricedAdjustment', unpriced)] : []),
  ];
  if (servicePeriods(contract, period).length === 0) {
    return always;
  }
  const unranked = nothingToRank(usage);
  return [
    ...always,
    ...contractWarnings(contract).map((text) => warning('doubtfulTerm', text)),
    ...(unranked ? [unranked] : [...serviceMismatches(usage), ...unmeasuredIdleDays(usage)]),
  ];
}
