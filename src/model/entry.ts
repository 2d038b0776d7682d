import { InputError, type Place } from '../errors.js';
import { ExpressionError } from '../language/expression.js';
import { quote, unknown } from '../language/suggest.js';
import { TextError } from '../language/tokens.js';

export interface Member {
  readonly key: Entry;
  readonly value: Entry;
}

export type Content =
  | { readonly kind: 'empty' }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly Entry[] }
  | { readonly kind: 'mapping'; readonly members: readonly Member[] };

/** A value in a problem, from a file, an object or a flag, that knows where it stands. */
export class Entry {
  constructor(
    readonly content: Content,
    /** The keys that lead here, such as `grid.points`. */
    readonly path: string,
    /** The place of the entry, or of an offset into its text. */
    readonly place: (offset?: number) => Place,
  ) {}

  get kind(): Content['kind'] {
    return this.content.kind;
  }

  /** Other content in the same place. */
  holding(content: Content): Entry {
    return new Entry(content, this.path, this.place);
  }

  /** A word of ours, which stands for what is written here. */
  saying(text: string): Entry {
    return new Entry({ kind: 'text', text }, this.path, () => this.place());
  }

  fail(reason: string, offset?: number): never {
    throw new InputError(reason, this.place(offset));
  }

  /** Runs `work`, and places here any fault that it finds in an expression. */
  blame<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof TextError) this.fail(error.message, error.offset);
      if (error instanceof ExpressionError) this.fail(error.message);
      throw error;
    }
  }

  private expected(wanted: string): never {
    const { content } = this;
    const kinds = { empty: 'nothing', list: 'a list', mapping: 'keys with values' };
    const found = content.kind === 'text' ? quote(content.text) : kinds[content.kind];
    this.fail(`${this.path || 'the problem'} should be ${wanted}, but is ${found}`);
  }

  /** Numbers are text too: they go through the expression parser. */
  text(wanted = 'text'): string {
    return this.content.kind === 'text' ? this.content.text : this.expected(wanted);
  }

  /** A single value counts as a list of one. */
  list(): readonly Entry[] {
    const { content } = this;
    if (content.kind === 'mapping') this.expected('a list');
    return content.kind === 'list' ? content.items : content.kind === 'text' ? [this] : [];
  }

  /** The members of a mapping whose keys are the user's own names. */
  members(): readonly Member[] {
    if (this.content.kind === 'empty') return [];
    return this.content.kind === 'mapping'
      ? this.content.members
      : this.expected('keys with values');
  }

  /** A mapping with known keys, in any letter case. */
  keys<Key extends string>(known: readonly Key[]): Partial<Record<Key, Entry>> {
    const found: Partial<Record<Key, Entry>> = {};
    for (const { key, value } of this.members()) {
      const name = key.choice('key', known);
      if (found[name]) key.fail(`the key "${name}" is given twice`);
      found[name] = value;
    }
    return found;
  }

  /** The value under one key, leaving the others unchecked. */
  get(name: string): Entry | undefined {
    return this.members().find(({ key }) => key.text().toLowerCase() === name)?.value;
  }

  choice<Choice extends string>(kind: string, choices: readonly Choice[]): Choice {
    const text = this.text(`a ${kind}`).trim();
    const match = choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
    return match ?? this.fail(unknown(kind, text, choices));
  }
}
