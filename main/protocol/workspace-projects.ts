/** What the window can put in a new `tailchain.yaml`. With no `firmware`, the sources are built against the SDK. */
export interface ProjectSettings {
  board: string;
  build?: string;
  firmware?: string;
}

export interface RecentItem {
  /** A project's folder, or a firmware file. */
  path: string;
  name: string;
}

/** What the user is asked before a folder is trusted. */
export interface TrustQuestion {
  message: string;
  detail: string;
  action: string;
}

/** Why a file or a folder cannot have this name on every system, if it cannot. */
export function faultInName(name: string): string | undefined {
  if (name.trim() === '') return 'Give it a name.';
  const forbidden = /[\\/:*?"<>|\p{Cc}]/u.exec(name);
  if (forbidden) return `A name cannot contain ${JSON.stringify(forbidden[0])}.`;
  if (/[. ]$/.test(name)) return 'A name cannot end with a dot or a space.';
  if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)) return `Windows reserves the name ${name}.`;
  return undefined;
}
