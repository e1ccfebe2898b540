import type { Contract } from '../../engine/contract/contract';

/** Who has which contract, and when. */
export interface Terms {
  /** The contract of an account that has none of its own. */
  usual: Contract;
  /** Enough contracts to show every calendar and window in use, since traffic is fetched before accounts are known. */
  variety: Contract[];
  /** The terms in force at a time. Throws if this account's terms are in error; the others are still billed. */
  contractAt(account: string, time: number): Contract;
}

export const sameForAll = (contract: Contract): Terms => ({
  usual: contract,
  variety: [contract],
  contractAt: () => contract,
});
