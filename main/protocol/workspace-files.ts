export interface TreeEntry {
  name: string;
  path: string;
  isFolder: boolean;
}

export interface FolderListing {
  /** Folders first. */
  entries: TreeEntry[];
  /** How many more a huge folder has. */
  omitted: number;
}

export interface ListedFile {
  path: string;
  /** From the project's folder, with forward slashes. */
  label: string;
}

export interface SearchMatch {
  /** Both count from 1. */
  line: number;
  column: number;
  /** The match, and a little of its line on either side. */
  before: string;
  text: string;
  after: string;
}

export interface SearchResults {
  files: (ListedFile & { matches: SearchMatch[] })[];
  /** False if the search stopped at one of its limits. */
  complete: boolean;
}
