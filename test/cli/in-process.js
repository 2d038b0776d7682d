/** A folder whose commands run in the test's own process, which is several times quicker. One runs at a time. */
import { vi } from 'vitest';
import { exitCodeOf } from '../../src/cli/command.js';
import { converge } from '../../src/cli/converge/command.js';
import { run } from '../../src/cli/run/command.js';
import { merge, sweep } from '../../src/cli/sweep/command.js';
import { Folder } from './folder.js';

const COMMANDS = { converge, merge, run, sweep };

export class QuickFolder extends Folder {
  /** A word with an extension is a file in the folder. A sweep needs its `--out`, since the working folder is another. */
  run = async (words) => {
    const [name, ...args] = words
      .split(' ')
      .map((word) => (/\.[a-z]+$/.test(word) ? this.path(word) : word));
    let stderr = '';
    const spy = vi.spyOn(console, 'error').mockImplementation((line) => (stderr += `${line}\n`));
    try {
      const { text, code = 0 } = await COMMANDS[name].run(args);
      return { code, stdout: `${text}\n`, stderr };
    } catch (error) {
      return { code: exitCodeOf(error), stdout: '', stderr: `${stderr}error: ${error.message}\n` };
    } finally {
      spy.mockRestore();
    }
  };
}
