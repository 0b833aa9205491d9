import type { Core } from '../../emulator/core/core';
import type { TaskName } from '../../emulator/debugger/values/source-inspector';
import type { ActivityChange } from '../../emulator/profile/activity';
import { ActivityHistory } from './activity-history';

/** As many as the history can number. Later ones count as Thread mode. */
const mostTasks = 255;

/** Keeps the history of what the core does, with the RTOS task that each return to Thread mode leads to. */
export class ActivityRecorder {
  readonly history = new ActivityHistory();
  /** In the order that they first ran. */
  private readonly tasks: TaskName[] = [];

  constructor(
    private readonly core: Core,
    private readonly currentTask: () => TaskName | undefined,
  ) {
    core.activity.listener = (change) => this.record(change);
  }

  get taskNames(): string[] {
    return this.tasks.map(({ name }) => name);
  }

  save(): number {
    return this.tasks.length;
  }

  restore(tasks: number): void {
    const { history, core } = this;
    const { now: cycle } = core.scheduler;
    this.tasks.length = tasks;
    history.forgetFrom(cycle);
    const [doing, exception] = [core.cpu.sleep === 'awake' ? 'running' : 'sleeping', core.cpu.ipsr] as const;
    const last = history.end - 1;
    const goesOn = last >= history.first && history.doing(last) === doing && history.exception(last) === exception;
    if (!goesOn) this.record({ cycle, doing, exception, preempts: 0, late: false, requested: -1 });
  }

  private record(change: Readonly<ActivityChange>): void {
    this.history.record(change, change.exception === 0 && change.doing !== 'sleeping' ? this.taskNumber() : 0);
  }

  /** From 1, or 0 for none. A task that is made where another was deleted has the same `id`. */
  private taskNumber(): number {
    const task = this.currentTask();
    if (!task) return 0;
    const known = this.tasks.findIndex(({ id, name }) => id === task.id && name === task.name) + 1;
    return known > 0 || this.tasks.length === mostTasks ? known : this.tasks.push(task);
  }
}
