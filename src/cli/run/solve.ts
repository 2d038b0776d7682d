import { evolve } from './evolve.js';
import type { Job, Solved } from './job.js';
import { solveSteadyJob } from './steady.js';

export const solve = (job: Job): Promise<Solved> =>
  job.problem.isSteady ? solveSteadyJob(job) : evolve(job);
