/** Replacing a file that another program holds, as on Windows. */
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { writeWhole } from '../../src/io/files.js';
import { NODE } from '../../src/node/platform.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, renameSync: vi.fn(real.renameSync) };
});

const refusal = (code) => () => {
  throw Object.assign(new Error(`${code}: refused, rename`), { code, syscall: 'rename' });
};

let folder, file;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'dqgpu-test-'));
  fs.writeFileSync((file = join(folder, 'u.png')), 'old');
});
afterEach(() => {
  fs.rmSync(folder, { recursive: true });
  fs.renameSync.mockReset();
  vi.unstubAllEnvs();
});

test('a file is replaced once it is let go', () => {
  for (const code of ['EPERM', 'EACCES', 'EBUSY'])
    fs.renameSync.mockImplementationOnce(refusal(code));
  writeWhole(file, 'new');
  expect(fs.readFileSync(file, 'utf8')).toBe('new');
});

test('so is the tuning cache', () => {
  vi.stubEnv('XDG_CACHE_HOME', folder);
  fs.renameSync.mockImplementationOnce(refusal('EPERM'));
  NODE.tuningStore.set('key', 'tiled');
  expect(NODE.tuningStore.get('key')).toBe('tiled');
});

test('a file that stays held is kept, and the error says why', () => {
  fs.renameSync.mockImplementation(refusal('EPERM'));
  expect(() => writeWhole(file, 'new')).toThrow(/u.png: .*another program may have it open/);
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['u.png'], 'old']);
});

test('another refusal is not tried again', () => {
  fs.renameSync.mockImplementation(refusal('ENOSPC'));
  expect(() => writeWhole(file, 'new')).toThrow(/the disk is full$/);
  expect(fs.renameSync).toHaveBeenCalledOnce();
});
