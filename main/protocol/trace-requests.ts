/** What the trace hardware has sent. */
export const traceRequests = {};

export interface TraceReplies {}
