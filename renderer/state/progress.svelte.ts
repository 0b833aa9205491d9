import { untrack } from 'svelte';

interface Task {
  label: string;
  /** From 0 to 1, where it is known. */
  fraction?: number;
}

/** Long work, which the status bar shows. Work that ends within a moment is never seen. */
class Progress {
  tasks = $state<Task[]>([]);

  /** Shows `label` until `work` settles. The work may change its task's label and fraction as it goes. */
  async during<Value>(label: string, work: (task: Task) => Promise<Value>): Promise<Value> {
    const task = $state<Task>({ label });
    untrack(() => this.tasks.push(task));
    try {
      return await work(task);
    } finally {
      this.tasks.splice(this.tasks.indexOf(task), 1);
    }
  }
}

export const progress = new Progress();
