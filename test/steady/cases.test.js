import { cases as structures } from '../structures/cases.js';
import { testCases } from '../support/test-cases.js';
import { cases } from './cases.js';

testCases(
  [...cases, ...structures],
  'gradient-plate-free-edges',
  'gradient-plate-udl',
  'hdq-plate-cfsf',
  'gspline-plate-modes',
);
