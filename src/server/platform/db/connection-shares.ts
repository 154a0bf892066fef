import { RequestError } from "../request-error";

/** The last connections go only to tenants that have none, so a few busy tenants cannot hold them all. */
const RESERVED = 4;
const MAX_WAIT_MS = 30_000;

interface Share {
  held: number;
  waiting: (() => void)[];
}

/** Shares a pool's connections among tenants. A free one goes to the waiting tenant that holds the fewest. */
export class ConnectionShares {
  private readonly shares = new Map<string, Share>();

  constructor(
    private free: number,
    private readonly perTenant = 6,
  ) {}

  async use<T>(tenantId: string, work: () => Promise<T>): Promise<T> {
    const share = this.shares.get(tenantId) ?? { held: 0, waiting: [] };
    this.shares.set(tenantId, share);
    if (share.waiting.length === 0 && this.mayTake(share)) this.take(share);
    else await this.wait(tenantId, share);
    try {
      return await work();
    } finally {
      share.held--;
      this.free++;
      // To the back of the map, so that tenants with equal shares take turns.
      this.shares.delete(tenantId);
      if (share.held > 0 || share.waiting.length > 0) this.shares.set(tenantId, share);
      this.handOut();
    }
  }

  private mayTake({ held }: Share): boolean {
    return held === 0 ? this.free > 0 : held < this.perTenant && this.free > RESERVED;
  }

  private take(share: Share): void {
    share.held++;
    this.free--;
  }

  private wait(tenantId: string, share: Share): Promise<void> {
    return new Promise((resolve, reject) => {
      const grant = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(() => {
        share.waiting.splice(share.waiting.indexOf(grant), 1);
        if (share.held === 0 && share.waiting.length === 0) this.shares.delete(tenantId);
        reject(new TenantBusy());
      }, MAX_WAIT_MS);
      share.waiting.push(grant);
    });
  }

  private handOut(): void {
    for (;;) {
      let next: Share | undefined;
      for (const share of this.shares.values())
        if (share.waiting.length > 0 && this.mayTake(share) && (!next || share.held < next.held)) next = share;
      if (!next) return;
      this.take(next);
      next.waiting.shift()?.();
    }
  }
}

export class TenantBusy extends RequestError {
  constructor() {
    super("TOO_MANY_REQUESTS", "This tenant has too much going on at once. Nothing was done; try again shortly.");
  }
}
