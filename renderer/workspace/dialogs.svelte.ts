/** Which of the workspace's dialogs is open. */
export const dialogs = $state<{ open?: 'new' | 'save-as' | 'set-up' | 'recent' | 'firmware-files' }>({});

export const closeDialog = () => void (dialogs.open = undefined);
