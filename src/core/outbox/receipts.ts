/** Records that the packet of a round held an item, and in which version. */
export interface Receipt<Version> {
  round: number;
  version: Version;
  /** The packet was only copied, and the agent asked again without confirming that it has it. */
  isUnconfirmed?: boolean;
}

/** Anything that can go to the agent. Only `outbox/fold.ts` adds or removes receipts. */
export interface Sendable<Version> {
  /** Oldest first. */
  receipts: Receipt<Version>[];
}

/** The receipt of the version that the agent has, or that is on its way to it. */
export function lastReceipt<Version>({
  receipts,
}: Sendable<Version>): Receipt<Version> | undefined {
  return receipts.findLast(({ isUnconfirmed }) => !isUnconfirmed);
}
