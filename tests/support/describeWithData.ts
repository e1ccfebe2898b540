import { hasData } from './sharedData';

/** `describe` where the data file is present; elsewhere its tests report themselves as skipped. */
export const describeWithData = (file: string) => (hasData(file) ? describe : describe.skip);
