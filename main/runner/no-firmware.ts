import { failure } from '../protocol/result';

export const noFirmware = failure('No firmware is loaded. Open a file, or choose an example.');
