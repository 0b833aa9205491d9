import type { EventName, Events } from '../protocol/bridge';
import type { FileKind } from '../protocol/requests';
import type { Appearance, Menu } from '../protocol/shell-requests';

/** A front door's link to its window. */
export interface Client {
  send<Name extends EventName>(name: Name, event: Events[Name]): void;
  /** Shows the system's file dialog, where there is one. Gives a path, or undefined if the user cancels. */
  chooseFile?(kind: FileKind): Promise<string | undefined>;
  /** The same, for a file to write. */
  chooseDestination?(suggestedName: string): Promise<string | undefined>;
  /** The same, for a folder. The user may make a new one. */
  chooseFolder?(title: string): Promise<string | undefined>;
  /** Asks in a dialog that the page cannot answer. `action` names the button that agrees; the default is Cancel. */
  confirm?(question: { message: string; detail: string; action: string }): Promise<boolean>;
  /** Where the front door has native menus, and a native window to dress. */
  showMenus?(menus: Menu[]): void;
  setAppearance?(appearance: Appearance): void;
}
