/** An empty folder in which the built command is on the path and `dqgpu` can be imported. */
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { CLI, PACKAGE } from './built.js';

export const PYTHON = '/usr/bin/python3';

/** u = exp(−k π² t) sin(πx), which tests change by replacing text. */
export const HEAT = `title: Heat
parameters: { k: 1 }
domain: { x: [0, 1] }
equations:
  - u_t = k*u_xx
exact: u = exp(-k*pi^2*t)*sin(pi*x)
initial: exact
boundary: { all: u = 0 }
grid: { points: 33 }
time: { end: 0.1 }
`;

export const heatAt = (x, t, k = 1) => Math.exp(-k * Math.PI ** 2 * t) * Math.sin(Math.PI * x);

/** Waits for a condition that another process brings about. */
export const until = (isMet) => expect.poll(isMet, { timeout: 120_000, interval: 20 }).toBeTruthy();

export class Folder {
  /** To be made inside a test, at whose end it is removed and its processes are ended. */
  constructor(files = {}) {
    const base = fs.mkdtempSync(join(tmpdir(), 'dqgpu-test-'));
    const bin = join(base, 'node_modules/.bin');
    this.root = join(base, 'work');
    this.children = [];
    for (const folder of [bin, this.root]) fs.mkdirSync(folder, { recursive: true });
    fs.symlinkSync(PACKAGE, join(base, 'node_modules/dqgpu'));
    const script = `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`;
    fs.writeFileSync(join(bin, 'dqgpu'), script, { mode: 0o755 });
    this.env = { ...process.env, PATH: bin + delimiter + process.env.PATH, XDG_CACHE_HOME: base };
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    onTestFinished(() => {
      for (const child of this.children) child.kill('SIGKILL');
      fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  path = (name) => join(this.root, name);
  has = (name) => fs.existsSync(this.path(name));
  bytes = (name) => fs.readFileSync(this.path(name));
  text = (name) => fs.readFileSync(this.path(name), 'utf8');
  list = (name = '') => fs.readdirSync(this.path(name)).sort();

  write(name, content) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
  }

  /** Gives the child, with its output so far and the promise `done`. */
  start(program, args, env = {}) {
    const child = spawn(program, args, {
      cwd: this.root,
      env: { ...this.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.children.push(child);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    const done = new Promise((resolve, reject) => {
      child
        .on('error', reject)
        .on('close', (code, signal) => resolve({ code: code ?? signal, ...output }));
    });
    return Object.assign(child, { output, done });
  }

  /** `words` are split at spaces. */
  launch = (words, env) => this.start('dqgpu', words.split(' ').filter(Boolean), env);
  run = (words, env) => this.launch(words, env).done;
  shell = (script, env) => this.start('bash', ['-e', '-o', 'pipefail', '-c', script], env).done;

  async ok(words, env) {
    return succeeded(await this.run(words, env));
  }

  async json(words, env) {
    return JSON.parse((await this.ok(`${words} --json`, env)).stdout);
  }

  /** Expects the exit code, nothing on standard output and no stack trace. Gives the last line. */
  async fails(code, words, env) {
    const result = await this.run(words, env);
    expect(result, words).toMatchObject({ code, stdout: '' });
    expect(result.stderr).toMatch(/^(warning: .*\n)*error: .*\n$/);
    return result.stderr.trimEnd().split('\n').at(-1);
  }

  /** Runs Python with NumPy as np, and gives the value of its last line. */
  async python(code) {
    const lines = code.trim().split('\n');
    const last = `print(json.dumps((${lines.pop()}), default=lambda a: a.tolist()))`;
    const script = ['import json, numpy as np', ...lines, last].join('\n');
    const { stdout, stderr } = succeeded(await this.start(PYTHON, ['-c', script]).done);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }
}

export function succeeded(result) {
  expect(result.code, result.stderr + result.stdout).toBe(0);
  return result;
}
