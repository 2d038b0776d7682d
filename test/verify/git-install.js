import { test } from 'vitest';
import { expectWorkingPackage, PATIENCE, run, useInstallation } from '../package/install.js';

const { app, install } = useInstallation(async (copy) => {
  const author = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const words of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']]) {
    await run(copy, 'git', ...words);
  }
  return `git+file://${copy}`;
});

test(
  'installed from a git URL, the command and the typed API work',
  { timeout: PATIENCE },
  async () => {
    await install();
    await expectWorkingPackage(app);
  },
);
