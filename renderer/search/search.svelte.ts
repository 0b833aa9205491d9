/** What outlasts the panel's being hidden. */
export const search = $state({ text: '', matchCase: false, wholeWord: false, wantsFocus: false, goingToFile: false });
