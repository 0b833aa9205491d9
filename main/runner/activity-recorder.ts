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
  /** The one that the last return led to, from 1, or 0 for none. */
  private task = 0;
  private returning = false;

  constructor(
    private readonly core: Core,
    private readonly currentTask: () => TaskName | undefined,
  ) {
    core.activity.listener = (change) => this.record(change);
    core.state.onReset(() => (this.task = 0));
  }

  get taskNames(): string[] {
    return this.tasks.map(({ name }) => name);
  }

  save() {
    return { task: this.task, count: this.tasks.length };
  }

  restore({ task, count }: ReturnType<ActivityRecorder['save']>): void {
    const { history, core } = this;
    const { now: cycle } = core.scheduler;
    [this.task, this.tasks.length] = [task, count];
    history.forgetFrom(cycle);
    const [doing, exception] = [core.cpu.sleep === 'awake' ? 'running' : 'sleeping', core.cpu.ipsr] as const;
    const last = history.end - 1;
    const goesOn = last >= history.first && history.doing(last) === doing && history.exception(last) === exception;
    if (!goesOn) this.record({ cycle, doing, exception, preempts: 0, late: false, requested: -1 });
  }

  private record(change: Readonly<ActivityChange>): void {
    // At other times, as before start-up code has cleared memory, the kernel's variables may hold anything.
    if (this.returning && change.exception === 0) this.task = this.taskNumber();
    this.returning = change.doing === 'returning';
    this.history.record(change, this.task);
  }

  /** A task that is made where another was deleted has the same `id`. */
  private taskNumber(): number {
    const task = this.currentTask();
    if (!task) return 0;
    const known = this.tasks.findIndex(({ id, name }) => id === task.id && name === task.name) + 1;
    return known > 0 || this.tasks.length === mostTasks ? known : this.tasks.push(task);
  }
}
