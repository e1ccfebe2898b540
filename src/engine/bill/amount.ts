// From a figure to money: the lines of each service, and the adjustments of the cycle.
import { type Charge, type ChargedUsage, chargeFor, chargeOfLines, type LineItem } from '../contract/charge';
import { type Adjustment, type Contract, servicePeriods } from '../contract/contract';
import { roundMoney } from '../contract/money';
import { commitOf, hasCommitPerPort } from '../contract/price';
import { sum } from '../math/statistics';
import { parseTime } from '../time/parseTime';
import { bytesOf, type Figure, figureOfRanked, type Ranked } from './figure';
import { type ServiceUsage, splitByService } from './services';
import { chargedDaysOf, hasMeasuredSlots, hasSamples, type Port, type Usage } from './usage';

/** The ports of the period: those that were measured in it, and those that the contract expects. */
export const portsInUse = (usage: Usage): Port[] =>
  usage.ports.filter(
    (port) => (!port.in && !port.out) || usage.contract.expectedPorts.includes(port.name) || hasSamples(port, usage)
  );

/** The adjustments that are dated in a period. */
export function adjustmentsIn({ contract, period }: Pick<Usage, 'contract' | 'period'>): Adjustment[] {
  const { from, to } = contract.transition?.days ?? period;
  return (contract.adjustments ?? []).filter(({ date }) => {
    const time = parseTime(date, contract.timeZone);
    return from <= time && time < to;
  });
}

const adjustmentLines = (usage: Usage, currency: string): LineItem[] =>
  adjustmentsIn(usage).map(({ date, reason, amount }) => ({
    kind: 'adjustment',
    date,
    reason,
    quantity: 1,
    unitPrice: amount,
    amount: roundMoney(amount, currency),
  }));

const isInService = ({ contract, period }: Usage): boolean => servicePeriods(contract, period).length > 0;

function ratesByPort(usage: Usage, ranked: Ranked[]): ChargedUsage['ports'] {
  const ports = portsInUse(usage);
  const rateOf = (name: string) => figureOfRanked(ranked.filter(({ port = name }) => port === name)).rate || 0;
  return ports.length > 0 ? ports.map(({ name }) => ({ port: name, rate: rateOf(name) })) : undefined;
}

/** The lines of one service. Without a figure it owes what it would at zero traffic. */
function serviceLines({ service, usage }: ServiceUsage, { rate, ranked }: Figure): LineItem[] {
  const { price } = usage.contract;
  if (!price || !isInService(usage)) {
    return [];
  }
  const bytes = price.kind === 'volume' ? bytesOf(usage) - (usage.unchargedBytes ?? 0) : 0;
  const ports = hasCommitPerPort(price) ? ratesByPort(usage, ranked) : undefined;
  const { lines } = chargeFor(price, { rate: rate || 0, bytes, ports }, chargedDaysOf(usage));
  return service === undefined ? lines : lines.map((line) => ({ ...line, service }));
}

/**
 * Whether a period without a figure still has an amount. It has if there was nothing to rank: the account has no
 * series at all, or every slot is excluded or idle. It has not if samples are merely missing, or are still to come.
 */
function owesWithoutFigure(usage: Usage): boolean {
  if (!isInService(usage)) {
    return adjustmentsIn(usage).length > 0;
  }
  if (usage.elapsed === 0) {
    return false;
  }
  const isExcluded = !hasMeasuredSlots(usage);
  const hasNoSeries = usage.ports.every((port) => !port.in && !port.out);
  const isIdle = splitByService(usage).every((part) => chargedDaysOf(part.usage).days === 0);
  return isExcluded || hasNoSeries || (isIdle && usage.ports.some((port) => hasSamples(port, usage)));
}

/** The part of a figure that belongs to one service, or without a name to none. */
export const figureOfService = ({ ranked }: Figure, name: string | undefined): Figure =>
  figureOfRanked(ranked.filter(({ service }) => service === name));

/** What an account pays for a figure of its traffic, under every term. Undefined without a price. */
export function chargeOf(usage: Usage, figure: Figure): Charge | undefined {
  const { price, services } = usage.contract;
  if (!price || (Number.isNaN(figure.rate) && !owesWithoutFigure(usage))) {
    return undefined;
  }
  const lines = splitByService(usage).flatMap((part) =>
    serviceLines(part, services ? figureOfService(figure, part.service) : figure)
  );
  return chargeOfLines([...lines, ...adjustmentLines(usage, price.currency)]);
}

/** Whether the billed rate alone decides the amount. It does not where services or ports have prices of their own. */
export const isPricedOnOneRate = ({ services, price }: Contract): boolean => !services && !hasCommitPerPort(price);

/** What an account would pay for its period at some billed rate. Undefined where one rate does not decide that. */
export const chargeAt = (usage: Usage, rate: number): Charge | undefined =>
  isPricedOnOneRate(usage.contract) && !Number.isNaN(rate) ? chargeOf(usage, { rate, ranked: [] }) : undefined;

/** The rate that an account pays for whatever its traffic, in bit/s, over all its services and ports. */
export function totalCommitOf(usage: Usage): number | undefined {
  const commits = splitByService(usage).map((part) => {
    const { price } = part.usage.contract;
    return (commitOf(price) ?? 0) * (hasCommitPerPort(price) ? Math.max(1, portsInUse(part.usage).length) : 1);
  });
  return sum(commits) || undefined;
}

/** The bit/s by which the worst service or port of a figure is over its commit. Negative if under; undefined with no commit. */
export function overCommitOf(usage: Usage, figure: Figure): number | undefined {
  const excesses = splitByService(usage).flatMap((part) => {
    const { price } = part.usage.contract;
    const commit = commitOf(price);
    const { rate, ranked } = figureOfService(figure, part.service);
    const ports = (hasCommitPerPort(price) && ratesByPort(part.usage, ranked)) || [{ rate: rate || 0 }];
    return commit === undefined ? [] : ports.map((port) => port.rate - commit);
  });
  return excesses.length > 0 ? Math.max(...excesses) : undefined;
}
