import type { Frame } from './frame';
import type { Args, RequestName } from './requests';
import type { Notice } from './target';
import type { DebugReplies } from './debug-requests';
import type { DocumentEvents, DocumentReplies } from './document-requests';
import type { ShellEvents, ShellReplies } from './shell-requests';
import type { TraceReplies } from './trace-requests';
import type { ValueReplies } from './value-requests';
import type { ViewReplies } from './view-requests';
import type { WorkspaceEvents, WorkspaceReplies } from './workspace-requests';

/** Requests that are not listed reply with nothing. */
type Replies = DebugReplies &
  DocumentReplies &
  ShellReplies &
  TraceReplies &
  ValueReplies &
  ViewReplies &
  WorkspaceReplies;

export type Reply<Name extends RequestName> = Name extends keyof Replies ? Replies[Name] : void;

/** Answers the requests that a table of schemas names. */
export type Handlers<Requests> = {
  [Name in keyof Requests & RequestName]: (args: Args<Name>) => Reply<Name> | Promise<Reply<Name>>;
};

export interface Events extends WorkspaceEvents, DocumentEvents, ShellEvents {
  /** One for each `frame.request`, as soon as something has changed. */
  frame: Frame;
  /** A problem that answers no request. */
  notice: Notice;
}

export type EventName = keyof Events;

/** All that the renderer can reach. A malformed request is rejected. */
export interface Bridge {
  request<Name extends RequestName>(name: Name, args: Args<Name>): Promise<Reply<Name>>;
  /** Returns a function that unsubscribes. */
  on<Name extends EventName>(name: Name, listener: (event: Events[Name]) => void): () => void;
}
