import type { FieldTree } from '../controls/field-tree';

/** So many validations in a row with nothing changed, all in one task, are taken for a render. */
const ECHOES_BEFORE_SKIPPING = 25;

/**
 * Angular revalidates the whole form once for each control that it renders. This lets those runs be
 * skipped, and has one full run made up for them before anything else can happen.
 */
export class EchoFilter {
  private echoes = 0;
  private hasSkipped = false;
  private isScheduled = false;

  constructor(
    private readonly tree: FieldTree,
    private readonly makeUp: () => void,
  ) {}

  /** Whether the validation that is starting may keep the last result. */
  skips(): boolean {
    return (this.hasSkipped = this.echoes >= ECHOES_BEFORE_SKIPPING && this.tree.isEchoFromBelow());
  }

  /** Notes what a full run found. */
  count(change: ReturnType<FieldTree['update']>): void {
    this.echoes = change === 'same' ? this.echoes + 1 : 0;
    if (!this.echoes || this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => {
      this.isScheduled = false;
      this.echoes = 0;
      if (this.takeSkipped()) this.makeUp();
    });
  }

  /** Whether a run is owed, which the caller then has to make. */
  takeSkipped(): boolean {
    const { hasSkipped } = this;
    this.hasSkipped = false;
    return hasSkipped;
  }
}
