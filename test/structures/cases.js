/** The beams and plates of seven papers, each beside our result. */
import { cases as chen } from './papers/chen.js';
import { cases as deRosa } from './papers/de-rosa.js';
import { cases as ishaquddin } from './papers/ishaquddin.js';
import { cases as shuChen } from './papers/shu-chen.js';
import { cases as shuXue } from './papers/shu-xue.js';
import { cases as tomasiello } from './papers/tomasiello.js';
import { cases as wu } from './papers/wu.js';

export const cases = [tomasiello, shuChen, shuXue, deRosa, ishaquddin, wu, chen].flat();
