import { testCases } from '../support/test-cases.js';
import { cases } from './theses.js';

testCases(cases);
