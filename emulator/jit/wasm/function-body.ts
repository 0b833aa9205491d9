import {
  bytes,
  type Code,
  code,
  LIKELY,
  negated,
  UNLIKELY,
  UNREACHABLE,
  unsignedLeb,
  type Value,
  type ValueType,
} from './code';

/** An enclosing block or loop, by its depth from the outside. */
export type Label = number;

const [BLOCK, LOOP, IF] = ['\x02\x40', '\x03\x40', '\x04\x40'];
const [ELSE, END, BRANCH, BRANCH_IF, BRANCH_TABLE] = ['\x05', '\x0b', '\x0c', '\x0d', '\x0e'];

/** Collects the statements and locals of one function, and turns labels into branch depths. */
export class FunctionBody {
  private statements: Code = '';
  private declarations: Code = '';
  private localCount = 0;
  private depth = 0;
  /** The other arms of the `leaveIf`s in the innermost construct, and of those around it. */
  private arms: Code[] = [];
  private readonly outerArms: Code[][] = [];

  constructor(private readonly parameterCount: number) {}

  declare(type: ValueType): number {
    this.declarations += bytes(1, type);
    return this.parameterCount + this.localCount++;
  }

  emit(...statements: Code[]): void {
    for (const statement of statements) this.statements += statement;
  }

  /** A branch to the label leaves the block. */
  block(body: (end: Label) => void): void {
    body(this.open(BLOCK));
    this.close();
  }

  /** A jump table. Each case must leave, since it would fall into the one before. */
  cases<Case>(index: Value, table: readonly Case[], emitCase: (which: Case) => void): void {
    const labels = new Map([...new Set(table)].map((which) => [which, this.open(BLOCK)]));
    const distances = table.map((which) => this.distanceTo(labels.get(which) ?? 0));
    this.emit(code(index), BRANCH_TABLE, unsignedLeb(table.length - 1), ...distances);
    for (const which of [...labels.keys()].reverse()) {
      this.close();
      emitCase(which);
    }
  }

  /** A branch to the label goes round again. */
  loop(body: (start: Label) => void): void {
    body(this.open(LOOP));
    this.close();
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    this.open(code(condition) + IF);
    then();
    if (otherwise) {
      this.closeArms();
      this.statements += ELSE;
      otherwise();
    }
    this.close();
  }

  /** As `when`, but the optimiser may keep `then` out of the way, and its needs out of the registers. */
  rarely(condition: Value, then: () => void, otherwise?: () => void): void {
    this.when(code(condition) + UNLIKELY, then, otherwise);
  }

  /**
   * `leave` must end in a return, and branch nowhere. What follows becomes the first arm of an `if`, so that even V8's
   * quick compiler puts `leave` out of its way.
   */
  leaveIf(condition: Value, leave: () => void): void {
    const { statements, arms } = this;
    [this.statements, this.arms] = ['', []];
    leave();
    this.closeArms();
    arms.push(this.statements);
    this.statements = statements + negated(code(condition)) + LIKELY + IF;
    this.arms = arms;
    this.depth++;
  }

  branch(label: Label): void {
    this.statements += BRANCH + this.distanceTo(label);
  }

  branchIf(condition: Value, label: Label): void {
    this.statements += code(condition) + BRANCH_IF + this.distanceTo(label);
  }

  /** Every path must have returned. */
  finish(): Code {
    this.closeArms();
    return unsignedLeb(this.localCount) + this.declarations + this.statements + UNREACHABLE + END;
  }

  private open(opening: Code): Label {
    this.statements += opening;
    this.outerArms.push(this.arms);
    this.arms = [];
    return this.depth++;
  }

  private closeArms(): void {
    for (let arm = this.arms.pop(); arm !== undefined; arm = this.arms.pop()) {
      this.statements += ELSE + arm + END;
      this.depth--;
    }
  }

  private close(): void {
    this.closeArms();
    this.arms = this.outerArms.pop() ?? [];
    this.depth--;
    this.statements += END;
  }

  private distanceTo(label: Label): Code {
    return unsignedLeb(this.depth - 1 - label);
  }
}
