// Notices that HEAD moved where no file watcher says so: before one has started, or on a drive that sends no events.
import { join } from 'node:path';
import type { Git } from '../git';
import { stampOf } from './watched';

const INTERVAL_MS = 2000;
/** Under reftable, HEAD's file never changes. */
const FILES = ['HEAD', 'reftable/tables.list'];

export class HeadPoll {
  private reported: string;
  private readonly timer: NodeJS.Timeout;

  /** `onMove` is called at each look until the move has been marked as reported. */
  constructor(
    private readonly git: Git,
    onMove: () => void,
    interval = INTERVAL_MS,
  ) {
    this.reported = this.stamp();
    this.timer = setInterval(() => this.stamp() !== this.reported && onMove(), interval).unref();
  }

  markReported(): void {
    this.reported = this.stamp();
  }

  dispose(): void {
    clearInterval(this.timer);
  }

  private stamp(): string {
    return FILES.map((file) => stampOf(join(this.git.gitDir, file))).join();
  }
}
