export const requestChannel = 'tailchain:request';
export const eventChannel = 'tailchain:event';
/** Only the preload script sends on this one. */
export const dropChannel = 'tailchain:drop';
