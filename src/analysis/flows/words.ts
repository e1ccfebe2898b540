import { formatNumber } from '../words';

/** 0.0228 is "1 in 44". */
export const formatChance = (chance: number): string => `1 in ${formatNumber(Number((1 / chance).toPrecision(2)))}`;
