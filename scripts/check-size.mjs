// An alarm against accidents: fails if the library suddenly adds much more to a production build,
// or if an app gets code for a feature that it does not use. The limits are in `size.mjs`.
import { printSizes } from '../projects/bench/size.mjs';

const problems = printSizes();
for (const problem of problems) console.error(problem);
if (problems.length) process.exitCode = 1;
