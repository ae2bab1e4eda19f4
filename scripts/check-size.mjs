// Fails if the library adds more to a production build than its budget allows.
import { printSizes } from '../projects/bench/size.mjs';

if (!printSizes()) throw new Error('The library is over its size budget.');
