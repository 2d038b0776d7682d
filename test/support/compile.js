/** Compiles `src` once for all the test files: see `compiledSource` in vite.config.ts. */
import { viteBuild } from '../../demos/tools/build.js';

export async function setup() {
  await viteBuild('--mode', 'modules');
}
