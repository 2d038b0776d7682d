import { PROBLEM_SCHEMA } from '../io/schema.js';
import type { Command } from './command.js';
import { noOperand, readFlags } from './flags.js';

export const schema: Command = {
  usage: '',
  purpose: "Print the problem file's JSON Schema, for editors",
  help: 'Example:\n  dqgpu schema > problem.schema.json',
  run(args) {
    noOperand(readFlags(args, {}).operands, 'schema');
    return { text: JSON.stringify(PROBLEM_SCHEMA, undefined, 2) };
  },
};
