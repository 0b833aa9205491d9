/** The files in the editor. */
export const documentRequests = {};

export interface DocumentReplies {}

export interface DocumentEvents {}
