import { bundle } from '../../scripts/bundle.js';

// Tests of the command line run the built program, as users do.
export const setup = bundle;
