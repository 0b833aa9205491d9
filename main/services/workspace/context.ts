import type { Sdk } from '../../project/toolchain';
import type { ServiceContext } from '../context';
import type { Bench } from './bench';
import type { Examples } from './examples';
import type { SourceFinder } from './source-finder';
import type { Trust } from './trust';
import type { Turns } from './turns';

/** What projects and bare firmware share. */
export interface WorkspaceContext extends ServiceContext {
  sdk: Sdk;
  bench: Bench;
  examples: Examples;
  sources: SourceFinder;
  trust: Trust;
  /** Whatever changes the bench takes its turn here. */
  turns: Turns;
}
