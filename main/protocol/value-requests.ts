/** The firmware's variables and memory. */
export const valueRequests = {};

export interface ValueReplies {}
