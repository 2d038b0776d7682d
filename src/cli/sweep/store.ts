/**
 * A study's folder: its list of members, and a file for each that has run. No file has two writers
 * that differ, so shards need no locks, on a network file system either.
 */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { onFile, withoutExtension, writeWhole } from '../../io/files.js';
import type { Summary } from '../run/summary.js';
import type { Values } from './plan.js';

const FORMAT = 1;

export interface Member {
  /** A fingerprint of all that decides its result. */
  readonly key: string;
  readonly values: Values;
}

export interface Outcome {
  /** The exit code that `run` would have given. */
  readonly code: number;
  readonly version: string;
  readonly message?: string;
  readonly summary?: Summary;
  readonly extremes?: Record<string, { min: number; max: number }>;
}

export class Store {
  private readonly folder: string;

  constructor(readonly table: string) {
    this.folder = `${withoutExtension(table)}.members`;
  }

  /** A file that cannot be read counts as work not done. */
  private read<Content>(name: string): Content | undefined {
    try {
      const { format, content } = JSON.parse(
        readFileSync(join(this.folder, `${name}.json`), 'utf8'),
      );
      return format === FORMAT ? content : undefined;
    } catch {
      return undefined;
    }
  }

  private write(name: string, content: unknown): void {
    writeWhole(join(this.folder, `${name}.json`), JSON.stringify({ format: FORMAT, content }));
  }

  begin(members: readonly Member[]): void {
    onFile(this.folder, 'written', () => mkdirSync(this.folder, { recursive: true }));
    this.write('study', members);
  }

  members(): Member[] {
    const members = this.read<Member[]>('study');
    if (members) return members;
    const fault = existsSync(this.folder) ? 'has no list of members' : 'is missing';
    throw new InputError(`${this.folder} ${fault}; name the table that the sweep had as --out`);
  }

  outcomeOf({ key }: Member): Outcome | undefined {
    return this.read(key);
  }

  record({ key }: Member, outcome: Outcome): void {
    this.write(key, outcome);
  }
}
