/** Menus, settings and the window itself. */
export const shellRequests = {};

export interface ShellReplies {}

export interface ShellEvents {}
